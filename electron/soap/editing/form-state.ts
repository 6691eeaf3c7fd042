import type { XmlElement } from '../xml/element';
import type { Type } from '../xsd/model';
import type { EditingContext } from './context';
import type { FormEdits } from './form-edits';
import type { EditableRow } from './form-row';

export interface Position {
  key: string;
  depth: number;
}

export function positionsInside({ key, depth }: Position): (step: string) => Position {
  return (step) => ({ key: `${key}/${step}`, depth: depth + 1 });
}

/** A form while its rows are being added. */
export interface Form {
  readonly root: XmlElement;
  readonly context: EditingContext;
  readonly rows: EditableRow[];
  readonly edits: FormEdits;
  /** The element that a reference leads to. */
  readonly referentOf: (accessor: XmlElement) => XmlElement | undefined;
  /** A row that leads back to a value around it is expanded only when the user asks. */
  isExpanded(at: Position, isLoop: boolean): boolean;
  /** Adds the rows for what an element holds. `accessor` is the reference that led to it, if one did. */
  addContent(element: XmlElement, type: Type, at: Position, accessor?: XmlElement): void;
}
