import { replaceContent } from '../../soap/xml/edits';
import { innerXml } from '../../soap/xml/fragment';
import { element, markup, writeXml } from '../../soap/xml/writer';
import type { Rule } from '../rule';

export const bareFaultDetail: Rule = {
  name: 'bare-fault-detail',
  title: "A fault's detail is bare text",
  breaks: ['Apache SOAP'],
  repair: {
    does: 'Wraps the text in an info element',
    apply({ message }) {
      const detail = message.fault?.detailElement;
      if (!detail || detail.children.length > 0 || detail.text.trim() === '') return {};
      const info = writeXml(element('info', [], [markup(innerXml(detail))]), { scope: detail.scope, indent: '' });
      return { edits: [replaceContent(detail, info)] };
    },
  },
};
