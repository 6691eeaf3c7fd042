// The package's public types, shipped as they are. They name no other package, not even Node's own types.
// index.ts is checked against them.

// Values

/**
 * The digits of an `xsd:long`, an `xsd:integer` or a related type, which a number would round.
 * Input may be a bigint.
 */
export type Long = string & { readonly '~xsd'?: 'digits' };

/** The digits of an `xsd:decimal`, such as `'10.50'`. */
export type Decimal = string & { readonly '~xsd'?: 'digits' };

/** Base64, or a MIME part. `bytesOf` reads both. Input may be a `Uint8Array`. */
export type Binary = (string & { readonly '~xsd'?: 'base64' }) | { $attachment: string };

/** An element that may occur any number of times. A result always has the array; input may leave it out. */
export type Repeated<Item> = Item[] & { readonly '~repeated'?: true };

/** The branches of an `xsd:choice`, each of which rules out the others' fields. */
export type OneOf<Branch, All = Branch> = Branch extends unknown
  ? Branch & { [Key in Exclude<KeysOf<All>, keyof Branch>]?: never }
  : never;

export interface LiteralXml {
  $xml: string;
}

/** An Apache map: an object where its keys are distinct strings. */
export type SoapMap = { [key: string]: unknown } | { key: unknown; value: unknown }[];

export interface Attachment {
  bytes: Uint8Array;
  contentType?: string;
}

export interface NamedAttachment extends Attachment {
  contentId: string;
}

export interface NoParameters {
  [name: string]: never;
}

/** What may be sent for a value: all that a result may hold, and the shorter forms that the types above name. */
export type Input<Value> = Value extends string
  ? TextInput<Value>
  : Value extends Uint8Array
    ? Value
    : Value extends readonly (infer Item)[]
      ? readonly Input<Item>[]
      : Value extends object
        ? StructInput<Value>
        : Value;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

type TextInput<Text> = '~xsd' extends keyof Text
  ? string | (Text extends { '~xsd'?: 'base64' } ? Uint8Array : bigint)
  : Text;

/**
 * Every object literal inherits members such as `constructor`, which would clash with optional fields
 * of those names.
 */
type Inherited<Key> = Key extends keyof typeof Object.prototype ? (typeof Object.prototype)[Key] : never;

type StructInput<Struct> = {
  [Key in keyof Struct as '~repeated' extends keyof Struct[Key] ? never : Key]: Input<Struct[Key]> | Inherited<Key>;
} & {
  [Key in keyof Struct as '~repeated' extends keyof Struct[Key] ? Key : never]?: Input<Struct[Key]> | Inherited<Key>;
};

/** The bytes of a binary value in a result, whether they came as base64 or as a MIME part. */
export function bytesOf(value: Binary): Uint8Array;

/** JSON in the exact form, which also holds order, namespaces, types and shared values. */
export type ExactValue = null | boolean | number | string | ExactValue[] | ExactObject;
export interface ExactObject {
  [key: string]: ExactValue;
}

/** Lets a value in the exact form stand for any parameter or field. It is checked when it is sent. */
export function exact<Expected = never>(value: ExactValue | undefined): Expected;

// Options

/** Paths of files in PEM, PKCS#12 or JKS. */
export interface Identity {
  certificate?: string;
  key?: string;
  passphrase?: string;
}

export interface Auth {
  /** By default `bearer` with a token, `oauth2` with a `tokenUrl`, else Basic and then whatever the server asks for. */
  type?: 'none' | 'auto' | 'basic' | 'digest' | 'ntlm' | 'bearer' | 'oauth2';
  /** `DOMAIN\name` for NTLM; the client's id for OAuth 2. */
  user?: string;
  password?: string;
  /** False holds Basic credentials back until the server asks. */
  preemptive?: boolean;
  token?: string;
  tokenUrl?: string;
  scope?: string;
}

export interface Tls extends Identity {
  /** Files of more authorities to trust. */
  authorities?: string[];
  /** Endpoints, as `host:port`, whose certificates need not verify. */
  unverified?: string[];
  /** Endpoints, as `host:port`, that may use TLS 1.0 and 1.1. */
  oldProtocols?: string[];
}

/** WS-Security. The identity signs requests and decrypts responses. */
export interface Security extends Identity {
  usernameToken?: { user: string; password: string; digest?: boolean };
  /** The Timestamp's lifetime, in seconds. */
  timestamp?: number;
  saml?: string;
  sign?: { parts?: string[] };
  /** The recipient's certificate file. */
  encrypt?: { recipient: string };
  /** Certificate files of those who may sign responses. */
  trust?: string[];
}

export interface ClientOptions<Headers = AnyHeaders> {
  /** By default the port's address. */
  endpoint?: string;
  /** In seconds: 60 by default, and 0 for none. */
  timeout?: number;
  /** An HTTP or SOCKS proxy, or false for none. By default `HTTP_PROXY` and related variables decide. */
  proxy?: string | false | { url: string; user?: string; password?: string; bypass?: string };
  auth?: Auth;
  tls?: Tls;
  security?: Security;
  httpHeaders?: { [name: string]: string };
  /** Sends each `Uint8Array` as a MIME part. By default as the WSDL's policy asks. */
  mtom?: boolean;
  /** Sends the message as DIME, with each `Uint8Array` as a record. */
  dime?: boolean;
  /** The version of WS-Addressing. By default as the WSDL's policy asks. */
  addressing?: 'none' | '2005/08' | '2004/08';
  /** A session to share with other clients. */
  session?: SoapSession<Headers>;
  /** The response headers that the session keeps. By default those that the WSDL declares both ways. */
  keep?: false | readonly HeaderName<Headers>[];
}

export interface CallOptions<Headers = {}> {
  /** SOAP headers for this call alone. They override the session's. */
  headers?: { [Name in keyof Headers]?: Input<Headers[Name]> | Inherited<Name> } & { [name: QualifiedName]: unknown };
  /** MIME parts, which a value may name as `{ $attachment: contentId }`. */
  attachments?: readonly NamedAttachment[];
  /** In seconds. */
  timeout?: number;
  /** An `AbortSignal`. */
  signal?: { readonly aborted: boolean };
}

// Sessions

/** `{namespace}name`, which is how a header that the WSDL does not declare is named. */
export type QualifiedName = `{${string}}${string}`;
export type HeaderName<Headers> = (keyof Headers & string) | QualifiedName;
type HeaderValue<Headers, Name> = Name extends keyof Headers ? Headers[Name] : unknown;
interface AnyHeaders {
  [name: string]: unknown;
}

/** The SOAP headers and the cookies that go with later calls. */
export class SoapSession<Headers = AnyHeaders> {
  get<Name extends HeaderName<Headers>>(name: Name): HeaderValue<Headers, Name> | undefined;
  set<Name extends HeaderName<Headers>>(name: Name, value: HeaderValue<Headers, Name>): void;
  /** Forgets one header, or with no name all of them and the cookies. */
  clear(name?: HeaderName<Headers>): void;
}

// Outcomes

/** What came with a result or a fault. */
export interface SoapResponse<Headers = AnyHeaders> {
  status: number;
  httpHeaders: [name: string, value: string][];
  /** The SOAP headers, by local name. */
  headers: Partial<Headers>;
  attachments: NamedAttachment[];
  /** The values and headers in the exact form. `exact` sends them on with the same meaning. */
  exact(): { values: ExactObject; headers: ExactObject };
  /** What was wrong or odd and did not stop the message from being read, and what had to be guessed in the request. */
  findings: { rule: string; severity: 'error' | 'warning' | 'info'; message: string; line: number }[];
}

export interface FaultData<Detail = unknown> {
  code: string;
  subcodes: string[];
  reason: string;
  actor: string | null;
  detail: Detail;
  detailText: string;
  response: SoapResponse;
}

/** The service answered with a fault. One that the WSDL declares has a subclass of its own. */
export class SoapFault<Detail = unknown> extends Error {
  constructor(data: FaultData<Detail>);
  /** Without its prefix, such as `Server`. */
  readonly code: string;
  readonly subcodes: string[];
  readonly reason: string;
  readonly actor: string | null;
  /** For a declared fault, the content of its element. For any other, the whole detail. */
  readonly detail: Detail;
  /** All the text in the detail, or the reason where there is none. */
  readonly detailText: string;
  readonly response: SoapResponse;
}

/** A call could not be made, or had no usable answer. */
export class LatherError extends Error {
  private constructor();
  /** Such as `invalid-value`, `connection-refused`, `timeout` or `no-soap-answer`. */
  readonly code: string;
  /** The next step. */
  readonly hint: string;
}

// What generated code builds on

export interface ServiceDescription {
  /** The WSDL and then its imports, which refer to each other by these names. */
  documents?: readonly { name: string; text: string }[];
  /** For a service with no WSDL. This and the next two are written as in a workspace's service.yaml. */
  router?: object;
  mappings?: readonly object[];
  settings?: object;
}

export interface PortDescription {
  /** Its name, followed by `#2`, `#3` where several bindings share one. */
  binding: string;
  endpoint?: string;
}

/** The classes of an operation's faults, by the names that the WSDL gives them. */
export type DeclaredFaults = readonly (readonly [name: string, type: new (data: FaultData<never>) => SoapFault])[];

export class SoapClient<Headers = AnyHeaders> {
  constructor(service: ServiceDescription, port: PortDescription, options?: ClientOptions<Headers>);
  readonly session: SoapSession<Headers>;
  /** The status, headers, attachments and findings that came with a result of this client. */
  responseOf(result: object): SoapResponse<Headers>;
  /** No XML name starts with a dollar sign, so no operation can hide this. */
  protected $call<Result>(
    operation: string,
    parameters?: unknown,
    options?: Omit<CallOptions, 'headers'> & { headers?: object },
    faults?: DeclaredFaults,
  ): Promise<Result>;
}

export {};
