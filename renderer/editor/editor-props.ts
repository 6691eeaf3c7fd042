import type { TextPosition } from '#shared/contract/inspector';
import type { Target } from '#shared/contract/method';
import type { Finding } from '#shared/findings';
import type { ScriptKind } from '#shared/script-api';
import type { MenuEntry } from '../ui/menu';

/** `{{names}}` that exist only in this text. Any that starts with the prefix is known, listed or not. */
export interface OwnVariables {
  prefix: string;
  names: readonly { name: string; detail: string }[];
}

export interface CodeEditorProps {
  label: string;
  value: string;
  /** Without this, the text is read-only. */
  onChange?: (value: string) => void;
  language?: 'xml' | 'json' | 'javascript' | 'groovy' | 'typescript' | 'plaintext';
  /** Which API JavaScript is completed with. */
  scriptKind?: ScriptKind;
  /** A document's key. Its undo history and scroll position then outlast the editor. */
  keepAs?: string;
  /** What the XML belongs to, for completion and hover. */
  target?: Target;
  ownVariables?: OwnVariables;
  problems?: readonly Finding[];
  /** The editor selects this range and scrolls to it each time a new object is passed. */
  selection?: { start: TextPosition; end: TextPosition; focus?: boolean };
  onPointAt?: (position: TextPosition) => void;
  /** Entries for the top of the right-click menu. */
  menuAt?: (position: TextPosition) => MenuEntry[];
  scrollTop?: number;
  onScroll?: (top: number) => void;
  firstLine?: number;
  /** Whether long lines wrap, until the user has chosen. */
  wrap?: boolean;
  /** Shown while there is no text. */
  placeholder?: string;
}

export interface DiffEditorProps {
  left: string;
  right: string;
  /** In one column, for a narrow pane. */
  unified?: boolean;
}
