import type { Rule } from './rule';
import { ambiguousBody } from './rules/ambiguous-body';
import { arrayLength } from './rules/array-length';
import { arrayWithoutType } from './rules/array-without-type';
import { bareFaultDetail } from './rules/bare-fault-detail';
import { beyondDouble } from './rules/beyond-double';
import { charsetMismatch } from './rules/charset-mismatch';
import { chunkedRequest } from './rules/chunked-request';
import { danglingReference } from './rules/dangling-reference';
import { datasetSchema } from './rules/dataset-schema';
import { doctype } from './rules/doctype';
import { elementOrder } from './rules/element-order';
import { encodedBinding } from './rules/encoded-binding';
import { encodingStyleInLiteral } from './rules/encoding-style-in-literal';
import { envelopeNamespace } from './rules/envelope-namespace';
import { extraBodyElement } from './rules/extra-body-element';
import { faultStatus } from './rules/fault-status';
import { fieldCase } from './rules/field-case';
import { ignoredMustUnderstand } from './rules/ignored-must-understand';
import { invalidValue } from './rules/invalid-value';
import { missingElement } from './rules/missing-element';
import { missingSoapAction } from './rules/missing-soap-action';
import { missingXsiType } from './rules/missing-xsi-type';
import { mixedStyles } from './rules/mixed-styles';
import { multiRef } from './rules/multi-ref';
import { mustUnderstandValue } from './rules/must-understand-value';
import { nilArray } from './rules/nil-array';
import { oldSchemaNamespace } from './rules/old-schema-namespace';
import { overloadedOperation } from './rules/overloaded-operation';
import { partKind } from './rules/part-kind';
import { processingInstruction } from './rules/processing-instruction';
import { qualifiedFaultParts } from './rules/qualified-fault-parts';
import { rpcWithoutNamespace } from './rules/rpc-without-namespace';
import { schemaAsWsdlImport } from './rules/schema-as-wsdl-import';
import { severalBodyParts } from './rules/several-body-parts';
import { severalOutputs } from './rules/several-outputs';
import { textBeforeDeclaration } from './rules/text-before-declaration';
import { undeclaredMustUnderstand } from './rules/undeclared-must-understand';
import { unexpectedElement } from './rules/unexpected-element';
import { unknownOperation } from './rules/unknown-operation';
import { unquotedSoapAction } from './rules/unquoted-soap-action';
import { versionContentType } from './rules/version-content-type';
import { wrongNamespace } from './rules/wrong-namespace';
import { wrongSoapAction } from './rules/wrong-soap-action';

/**
 * Repairs are applied in this order. Names are corrected before types are looked up by name, and are changed for Java
 * only afterwards.
 */
export const rules: readonly Rule[] = [
  textBeforeDeclaration,
  processingInstruction,
  doctype,
  envelopeNamespace,
  charsetMismatch,
  versionContentType,
  chunkedRequest,
  unknownOperation,
  wrongNamespace,
  missingSoapAction,
  wrongSoapAction,
  unquotedSoapAction,
  danglingReference,
  multiRef,
  nilArray,
  arrayWithoutType,
  arrayLength,
  missingXsiType,
  fieldCase,
  elementOrder,
  missingElement,
  unexpectedElement,
  extraBodyElement,
  invalidValue,
  beyondDouble,
  oldSchemaNamespace,
  severalOutputs,
  encodingStyleInLiteral,
  mustUnderstandValue,
  undeclaredMustUnderstand,
  ignoredMustUnderstand,
  qualifiedFaultParts,
  bareFaultDetail,
  faultStatus,
  encodedBinding,
  overloadedOperation,
  ambiguousBody,
  severalBodyParts,
  partKind,
  rpcWithoutNamespace,
  mixedStyles,
  schemaAsWsdlImport,
  datasetSchema,
];
