import type { Severity } from '#shared/findings';
import type { Definition } from '../soap/wsdl/model';
import type { TextEdit } from '../soap/xml/edits';
import type { XmlElement } from '../soap/xml/element';
import type { ExaminedMessage } from './examined-message';

export interface Hit {
  /** Absent for something in the HTTP head, or in the text as a whole. */
  at?: XmlElement;
  /** A sentence that says what is wrong, and then one that says what comes of it. */
  message: string;
  severity?: Severity;
}

/** What a repair changes. A header with no value is removed. */
export interface RepairEdits {
  edits?: TextEdit[];
  headers?: [name: string, value: string | undefined][];
  status?: number;
}

export interface Rule {
  name: string;
  title: string;
  /** The stacks that it breaks. */
  breaks: readonly string[];
  /** The real stack on which test/interop/doctor.test.ts shows the harm. Without one, it is only documented. */
  reproducedOn?: string;
  /** A rule with neither `inMessage` nor `inContract` is reported by the message reader or by the validator. */
  inMessage?: (examined: ExaminedMessage) => Hit[];
  inContract?: (definition: Definition) => Hit[];
  /** Whether the validator's problems with this rule's name count as its findings. */
  fromValidation?: boolean;
  repair?: {
    does: string;
    /** `named` says that the user asked for this repair by its name, and not as one of all. */
    apply: (examined: ExaminedMessage, named: boolean) => RepairEdits;
  };
}
