"""Validates sample envelopes against a WSDL's schemas with lxml (libxml2), sharing no code with Lather.

Reads {"wsdl": path, "envelopes": [text]} lines, and answers each with {"compiled": bool, "errors": [text or null]}.
"""
import copy
import json
import os
import sys
from urllib.parse import unquote

from lxml import etree

XSD = 'http://www.w3.org/2001/XMLSchema'
XML_SCHEMA = f'''<schema xmlns="{XSD}" targetNamespace="http://www.w3.org/XML/1998/namespace">
<attribute name="lang" type="string"/><attribute name="space" type="string"/><attribute name="base" type="anyURI"/></schema>'''


def parse(path):
    with open(path, 'rb') as file:
        data = file.read().lstrip()
    return etree.fromstring(data, etree.XMLParser(recover=True, no_network=True, resolve_entities=False, huge_tree=True))


def collect(path, schemas, seen):
    """Every schema reachable through local files, as (element, path)."""
    if path in seen or not os.path.isfile(path):
        return
    seen.add(path)
    root = parse(path)
    if root is None:
        return
    schemas.extend((schema, path) for schema in root.iter(f'{{{XSD}}}schema'))
    for node in root.iter('{*}import', '{*}include', '{*}redefine'):
        target = locate(node, path)
        if target:
            collect(target, schemas, seen)


def locate(node, path):
    location = node.get('schemaLocation') or node.get('location')
    return location and os.path.normpath(os.path.join(os.path.dirname(path), unquote(location)))


class Documents(etree.Resolver):
    def __init__(self):
        super().__init__()
        self.texts = {}

    def resolve(self, url, _id, context):
        return self.resolve_string(self.texts.get(url, '<missing/>'), context, base_url=url)


def compile_schemas(wsdl):
    schemas, documents = [], Documents()
    collect(os.path.normpath(wsdl), schemas, set())
    by_path = {path: f'mem:schema{index}' for index, (schema, path) in enumerate(schemas) if schema.getparent() is None}
    included = {locate(node, path) for schema, path in schemas for node in schema.iterchildren(f'{{{XSD}}}include', f'{{{XSD}}}redefine')}
    members = {}
    for index, (schema, path) in enumerate(schemas):
        if schema.getparent() is not None or path not in included:
            members.setdefault(schema.get('targetNamespace'), []).append(f'mem:schema{index}')
    entries = {namespace: f'mem:namespace{index}' for index, namespace in enumerate(members)}
    entries.setdefault('http://www.w3.org/XML/1998/namespace', 'mem:xml')
    documents.texts['mem:xml'] = XML_SCHEMA

    def imports(into, own):
        for namespace, location in entries.items():
            if namespace != own and (namespace or own):
                attributes = {'namespace': namespace} if namespace else {}
                into.insert(0, etree.Element(f'{{{XSD}}}import', schemaLocation=location, **attributes))

    def wrapper(namespace):
        return etree.Element(f'{{{XSD}}}schema', **({'targetNamespace': namespace} if namespace else {}))

    for index, (schema, path) in enumerate(schemas):
        alone = etree.Element(schema.tag, dict(schema.attrib), nsmap=schema.nsmap)
        for node in schema.iterchildren(etree.Element):
            clone = etree.fromstring(etree.tostring(node, with_tail=False), etree.XMLParser(recover=True))
            if node.tag == f'{{{XSD}}}import':
                continue
            if node.get('schemaLocation') is not None:
                if locate(node, path) not in by_path:
                    continue
                clone.set('schemaLocation', by_path[locate(node, path)])
            alone.append(clone)
        imports(alone, schema.get('targetNamespace'))
        documents.texts[f'mem:schema{index}'] = serialise(alone, schema)
    for namespace, locations in members.items():
        holder = wrapper(namespace)
        holder.extend(etree.Element(f'{{{XSD}}}include', schemaLocation=location) for location in locations)
        documents.texts[entries[namespace]] = etree.tostring(holder)
    entry = wrapper('urn:entry')
    imports(entry, 'urn:entry')
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(documents)
    return etree.XMLSchema(etree.fromstring(etree.tostring(entry), parser))


def serialise(alone, schema):
    """Moving elements makes lxml drop prefixes that only attribute values use, so components are written from the original."""
    kept = [etree.tostring(node, with_tail=False) for node in schema.iterchildren(etree.Element)
            if etree.QName(node).localname not in ('import', 'include', 'redefine')]
    shell = copy.copy(alone)
    for node in list(shell):
        if etree.QName(node).localname not in ('import', 'include', 'redefine'):
            shell.remove(node)
    shell.append(etree.Comment('components'))
    return etree.tostring(shell).replace(b'<!--components-->', b''.join(kept))


def check(schema, envelope):
    root = etree.fromstring(envelope.encode(), etree.XMLParser(recover=True, huge_tree=True))
    for part in root.iterchildren(etree.Element):
        for element in part.iterchildren(etree.Element):
            if not schema.validate(etree.fromstring(etree.tostring(element), etree.XMLParser(recover=True))):
                return schema.error_log[0].message
    return None


for line in sys.stdin:
    job = json.loads(line)
    try:
        compiled = compile_schemas(job['wsdl'])
    except (etree.XMLSchemaParseError, etree.XMLSyntaxError, ValueError) as error:
        print(json.dumps({'compiled': False, 'reason': str(error), 'errors': []}), flush=True)
        continue
    print(json.dumps({'compiled': True, 'errors': [check(compiled, each) for each in job['envelopes']]}), flush=True)
