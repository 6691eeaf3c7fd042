import type { Place } from '#shared/errors';
import type { Finding } from '#shared/findings';
import type { Policy } from '#shared/policy';
import type { SoapVersion } from '#shared/values';
import type { XmlElement } from '../xml/element';
import type { Source } from '../xml/source';
import type { ElementDeclaration } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';

/** A WSDL with all that it imports. Versions 1.1 and 2.0 both come to this. */
export interface Definition {
  readonly name: string;
  readonly documentation?: string;
  readonly documents: readonly DefinitionDocument[];
  readonly missingImports: readonly MissingImport[];
  readonly schemas: SchemaSet;
  readonly bindings: readonly Binding[];
  readonly unsupportedBindings: readonly { name: string; reason: string }[];
}

export interface DefinitionDocument {
  /** The address that it was asked for by. */
  readonly address: string;
  /** Where it turned out to be, which its own imports are relative to. */
  readonly base: string;
  readonly bytes: Uint8Array;
  /** The charset that the server named. */
  readonly charset?: string;
  readonly source: Source;
  readonly root: XmlElement;
}

export interface MissingImport extends Place {
  readonly address: string;
  /** The namespace that it was to define. */
  readonly namespace: string;
  readonly reason: string;
  /** A standard's schema, which is fetched only if the user asks. */
  readonly standard: boolean;
}

export interface Binding {
  readonly name: string;
  readonly soapVersion: SoapVersion;
  readonly ports: readonly Port[];
  readonly operations: readonly Operation[];
  readonly policy?: () => Policy;
}

export interface Port {
  readonly name: string;
  readonly address: string;
  /** The address as written, if it is relative to that of its document. */
  readonly relative?: string;
}

export type Style = 'document' | 'rpc';
export type Use = 'literal' | 'encoded';

export interface Operation {
  readonly name: string;
  /** Unique in the binding: the name, followed by `#2`, `#3` for overloads. */
  readonly id: string;
  readonly soapVersion: SoapVersion;
  readonly action: string;
  readonly style: Style;
  readonly use: Use;
  /** Resolved on first use. */
  readonly messages: () => OperationMessages;
}

export interface OperationMessages {
  readonly documentation?: string;
  /** The request's action for WS-Addressing, where there is no SOAP action. */
  readonly addressingAction?: string;
  readonly input: MessageLayout;
  /** Absent for a one-way operation, and where nothing describes the response. */
  readonly output?: MessageLayout;
  /** Set for a service with no WSDL, where a missing output does not mean one-way. */
  readonly responseUnknown?: boolean;
  readonly faults: readonly FaultLayout[];
  /** Why the messages are not known, if they are not. */
  readonly broken?: Finding;
}

/** What stands in an envelope, in terms of element declarations alone, whatever the style. */
export interface MessageLayout {
  readonly encoded: boolean;
  /** For Apache SOAP's literal XML style: the `encodingStyle` of the call. */
  readonly encodingStyle?: string;
  readonly rpc: boolean;
  /** The children of the Body. For rpc, one wrapper that holds the parts. */
  readonly body: readonly ElementDeclaration[];
  /** Whether the parameters are the children of the only Body child. */
  readonly wrapped: () => boolean;
  readonly headers: readonly HeaderLayout[];
  /** The parts that travel as MIME attachments. */
  readonly attachments: readonly string[];
}

export interface HeaderLayout {
  readonly element: ElementDeclaration;
  readonly encoded: boolean;
}

export interface FaultLayout {
  readonly name: string;
  readonly encoded: boolean;
  /** The children of the fault's detail, or for a header fault, of the Header. */
  readonly elements: readonly ElementDeclaration[];
  readonly inHeader?: boolean;
}

export interface BindingsRead {
  bindings: Binding[];
  unsupportedBindings: { name: string; reason: string }[];
}
