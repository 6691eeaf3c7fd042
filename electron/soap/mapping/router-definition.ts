import { lazy } from '#shared/collections';
import type { Method, Router } from '#shared/workspace/service';
import { uniqueNames } from '../wsdl/components';
import { rpcLayout } from '../wsdl/layouts';
import type { Definition, MessageLayout, Operation } from '../wsdl/model';
import { namespaces, qname } from '../xml/names';
import { anyType, literalXmlType, missingType } from '../xsd/built-in-types';
import type { ElementDeclaration } from '../xsd/model';
import { SchemaSet } from '../xsd/schema-set';
import type { MappingRegistry } from './registry';

export const routerBinding = 'Router';

/** A service with no WSDL, in the shape of one that has, so that samples, forms and checks work on both. */
export function routerDefinition(router: Router, registry: MappingRegistry): Definition {
  const soapVersion = router.soapVersion ?? '1.1';
  const uniqueName = uniqueNames();
  const operations = (router.methods ?? []).map((method): Operation => ({
    name: method.name,
    id: uniqueName(method.name),
    soapVersion,
    action: method.action ?? '',
    style: 'rpc',
    use: 'encoded',
    messages: lazy(() => ({ input: methodLayout(router, method, registry), responseUnknown: true, faults: [] })),
  }));
  return {
    name: router.namespace,
    documents: [],
    missingImports: [],
    schemas: new SchemaSet([]),
    bindings: [{ name: routerBinding, soapVersion, ports: [], operations }],
    unsupportedBindings: [],
  };
}

export function methodLayout(router: Router, method: Method, registry: MappingRegistry): MessageLayout {
  const callStyle = method.encodingStyle ?? router.encodingStyle ?? 'soap';
  const parameters = (method.parameters ?? []).map((parameter): ElementDeclaration => {
    const literal = (parameter.encodingStyle ?? callStyle) === 'literal-xml';
    const expression = parameter.type ?? 'xsd:string';
    const type = literal
      ? { ...literalXmlType, name: undefined }
      : (registry.resolve(expression) ?? missingType(qname('', expression)));
    return { name: qname('', parameter.name), type, nillable: true, mapped: true };
  });
  const wrapper = qname(router.namespace, method.name);
  const layout = {
    ...rpcLayout(wrapper, parameters, true),
    encodingStyle: callStyle === 'literal-xml' ? namespaces.literalXml : undefined,
  };
  // Until the user lists the parameters, anything may be passed.
  return method.parameters ? layout : { ...layout, body: [{ name: wrapper, type: anyType, nillable: false }] };
}
