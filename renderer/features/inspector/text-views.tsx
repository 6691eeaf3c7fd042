import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { TextPosition } from '#shared/contract/inspector';
import { plural } from '#shared/text';
import type { PathStep } from '#shared/values';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Checkbox, IconButton, Input } from '../../ui/controls';
import { Empty, ErrorText, Pending } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { checkXPath } from '../checks/actions';
import { capture } from './actions';
import { elementMenu } from './element-menu';
import type { InspectedExchange } from '../../state/inspected';
import { JsonResults } from './json-results';

/** The selection that the tree and the XML view share: a value's path, or a position in the received message. */
export interface Selection {
  at: PathStep[] | TextPosition;
  by?: 'tree' | 'xml';
}

function Pager({
  page,
  pages,
  onChange,
}: {
  page: number;
  pages: number;
  onChange: (page: number) => void;
}): ReactNode {
  if (pages < 2) return null;
  return (
    <span className="line fixed dim" style={{ gap: 'var(--space-2)' }}>
      <IconButton icon={ChevronLeft} label="Previous page" disabled={page === 0} onClick={() => onChange(page - 1)} />
      Page {page + 1} of {pages}
      <IconButton
        icon={ChevronRight}
        label="Next page"
        disabled={page === pages - 1}
        onClick={() => onChange(page + 1)}
      />
    </span>
  );
}

function XPathResults({
  subject,
  expression,
  onSelect,
}: {
  subject: InspectedExchange;
  expression: string;
  onSelect: (selection: Selection) => void;
}): ReactNode {
  const { value, error } = useCall('inspector.xpath', { id: subject.summary.id, expression }, { delay: 250 });
  return (
    <div className="dock stack" role="group" aria-label="XPath results" tabIndex={0} style={{ gap: 'var(--space-4)' }}>
      {error && <ErrorText error={error} />}
      {value && expression.trim() && (
        <div className="line" style={{ gap: 'var(--space-14)' }}>
          <h2 className="grow">{plural(value.total, 'result')}</h2>
          {value.total > 0 && (
            <>
              <Button look="link" onClick={() => checkXPath(subject, expression)}>
                Make it a check
              </Button>
              <Button look="link" onClick={() => capture(subject, 'xpath', expression, '')}>
                Capture as a variable…
              </Button>
            </>
          )}
        </div>
      )}
      {value?.results.map(({ text, at }, index) => (
        <div key={index} className="line">
          <code className="grow cut" title={text}>
            {text}
          </code>
          {at && (
            <Button look="link" onClick={() => onSelect({ at: { line: at.line, column: at.column } })}>
              Show
            </Button>
          )}
        </div>
      ))}
      {value?.total === 0 &&
        value.prefixes.map(([prefix, namespace]) => (
          <p key={prefix} className="mono cut">
            <span className="accent">{prefix}:</span> <span className="dim">{namespace}</span>
          </p>
        ))}
    </div>
  );
}

export function XmlView({
  subject,
  selection,
  onSelect,
}: {
  subject: InspectedExchange;
  selection: Selection | undefined;
  onSelect: (selection: Selection) => void;
}): ReactNode {
  const { id, hasMessage, content } = subject.summary;
  const isXml = hasMessage || content === 'xml';
  const isJson = content === 'json';
  const [chosenPage, setChosenPage] = useState<{ page: number; during?: Selection }>({ page: 0 });
  const [expression, setExpression] = useState('');
  const [isXPathFocused, setIsXPathFocused] = useState(false);
  const place = useCall(
    'inspector.place',
    selection && selection.by !== 'xml' ? { id, at: selection.at } : undefined,
  ).value;
  // The view goes to the page of the selection, unless the user has chosen a page since that selection was made.
  const page = place && chosenPage.during !== selection ? place.page : chosenPage.page;
  const { value, answers, error } = useCall('inspector.text', { id, view: 'xml', page });
  if (!value) return <Pending error={error} />;
  if (value.text === '') return <Empty title="The response has no body" />;

  const otherLanguage = isJson ? 'json' : 'plaintext';
  const pointAt = (position: TextPosition): void =>
    attempt(async () => {
      setChosenPage({ page });
      const path = hasMessage && (await call('inspector.valueAt', { id, page, position }));
      if (path) onSelect({ at: path, by: 'xml' });
    });
  return (
    <>
      <div className="toolbar line">
        {isXml || isJson ? (
          <Input
            type="search"
            mono
            label={isJson ? 'Path in the JSON' : 'XPath'}
            placeholder={isJson ? 'A path, such as items[0].price or $..price' : 'XPath, such as //*:price'}
            value={expression}
            onChange={setExpression}
            onFocus={() => setIsXPathFocused(true)}
            onBlur={() => setIsXPathFocused(false)}
          />
        ) : (
          <span className="grow dim">
            This is {content ? 'neither JSON nor XML' : 'not a SOAP message'}, so it is shown as plain text.
          </span>
        )}
        <Pager
          page={page}
          pages={value.pages}
          onChange={(chosen) => setChosenPage({ page: chosen, during: selection })}
        />
      </div>
      <CodeEditor
        label={content ? 'Response body' : 'Response XML'}
        value={value.text}
        language={isXml ? 'xml' : otherLanguage}
        wrap={!isXml}
        firstLine={value.firstLine}
        selection={place?.page === answers?.page ? place : undefined}
        onPointAt={pointAt}
        menuAt={hasMessage ? (position) => elementMenu(subject, answers?.page ?? page, position) : undefined}
      />
      {isJson && expression.trim() !== '' && <JsonResults subject={subject} path={expression} />}
      {isXml && (isXPathFocused || expression) && (
        <XPathResults subject={subject} expression={expression} onSelect={onSelect} />
      )}
    </>
  );
}

export function WireView({ summary: { id, masked } }: { summary: ExchangeSummary }): ReactNode {
  const [shown, setShown] = useState<{ view: 'sent' | 'received'; hex: boolean; page: number }>({
    view: 'received',
    hex: false,
    page: 0,
  });
  const { value, error } = useCall('inspector.text', { id, ...shown });
  const content = (): ReactNode => {
    if (!value) return <Pending error={error} />;
    if (value.text === '') return <Empty title="Nothing came back" />;
    return <CodeEditor label="Wire" value={value.text} language="plaintext" wrap={!shown.hex} />;
  };
  return (
    <>
      <div className="toolbar line">
        <Button
          look="quiet"
          aria-pressed={shown.view === 'sent'}
          onClick={() => setShown({ ...shown, view: 'sent', page: 0 })}
        >
          Sent
        </Button>
        <Button
          look="quiet"
          aria-pressed={shown.view === 'received'}
          onClick={() => setShown({ ...shown, view: 'received', page: 0 })}
        >
          Received
        </Button>
        <span className="grow cut dim">{masked && 'Secrets are masked.'}</span>
        <Pager page={shown.page} pages={value?.pages ?? 1} onChange={(page) => setShown({ ...shown, page })} />
        <span className="fixed">
          <Checkbox checked={shown.hex} onChange={(hex) => setShown({ ...shown, hex, page: 0 })}>
            Hex
          </Checkbox>
        </span>
      </div>
      {content()}
    </>
  );
}
