import type { FolderFile } from '#shared/workspace/files';
import type { XmlElement } from '../../soap/xml/element';
import { joinNotes } from '../imported';
import { attributeAt, flagAt } from './config';
import { keepChildren } from './kept-content';
import { reportUnsupported } from './leftovers';
import type { Site } from './site';

/** Writes what a case has beside its steps into its folder's file, and reports what has no place there. */
export function addCaseOptions(file: FolderFile, element: XmlElement, site: Site): void {
  const keepsSession = flagAt(element, 'keepSession');
  const timeout = Number(attributeAt(element, 'timeout'));
  file.settings = { cookies: keepsSession };
  file.step = {
    enabled: flagAt(element, 'disabled') ? false : undefined,
    stopOnFailure: flagAt(element, 'failOnError', true) || undefined,
    ownCookies: keepsSession || undefined,
    timeLimit: timeout > 0 && Number.isFinite(timeout) ? timeout / 1000 : undefined,
  };
  if (!flagAt(element, 'failTestCaseOnErrors', true))
    site.reading.skip(site.place, 'In SoapUI it passes although a step fails. Here every failed step counts.');
  reportUnsupported(element, { loadTest: 'a load test', securityTest: 'a security test' }, site);
  file.notes = joinNotes(file.notes, keepChildren(element, ['loadTest', 'securityTest'], site));
}
