import { Trash2 } from 'lucide-react';
import { useMemo, type MouseEvent, type ReactNode } from 'react';
import type { Scope, SoapHeader } from '#shared/workspace/scope';
import { call } from '../../state/connection';
import { Button, Checkbox, IconButton, Section, Suggest } from '../../ui/controls';
import { removeAt, replaceAt } from '../../ui/lists';
import { showMenu } from '../../ui/menu';
import { TemplateInput } from '../../parts/template-input';
import { edit, useFile } from '../../state/documents';
import { useEffective, useTarget } from '../../state/targets';
import { blocksIn, replacedBy, standalone } from './envelope-blocks';
import { switched, useInherited } from '../../parts/overrides';
import { From, isInherited } from '../../parts/provenance';
import { ReplacesNote, SoapHeaderCard } from './soap-header-card';

const commonHttpHeaders = [
  'Accept',
  'Accept-Language',
  'Authorization',
  'Content-Type',
  'Cookie',
  'SOAPAction',
  'User-Agent',
];
const customHeaderTemplate = '<h:Header xmlns:h="urn:example">\n  <h:Value></h:Value>\n</h:Header>';

export function HeaderEditor({ id, scope }: { id: string; scope: Scope }): ReactNode {
  const { soapHeaders = [], httpHeaders = [] } = scope;
  const target = useTarget(id);
  const effective = useEffective(id);
  const inherited = useInherited(id, target);
  const addSoapHeader = (header: SoapHeader): void => edit(id, { soapHeaders: [...soapHeaders, header] });
  const envelope = useFile('request', id)?.envelope;
  const isPlain = useFile('request', id)?.kind === 'http';
  const blocks = useMemo(() => (envelope ? blocksIn(envelope) : []), [envelope]);
  const replaces = ({ xml, enabled }: SoapHeader): boolean =>
    enabled !== false && replacedBy(xml, blocks) !== undefined;
  const offerSoapHeaders = async ({ currentTarget }: MouseEvent): Promise<void> => {
    const declared = await call('headers.declared', { target });
    showMenu(currentTarget, [
      ...declared.map(({ name, xml }) => {
        // The new header will replace the envelope's block, so it starts with the values typed there.
        const block = replacedBy(xml, blocks);
        return {
          label: name,
          detail: block ? 'from the envelope' : 'from the WSDL',
          run: () => addSoapHeader({ xml: block ? standalone(block) : xml }),
        };
      }),
      'separator',
      { label: 'Any other, as XML', run: () => addSoapHeader({ xml: customHeaderTemplate }) },
    ]);
  };

  return (
    <div className="page stack">
      {!isPlain && (
        <Section
          title="SOAP headers"
          hint={
            soapHeaders.length + (effective?.soapHeaders.length ?? 0) === 0 &&
            'None. A header set here is added to the envelope when it is sent.'
          }
          actions={
            <Button aria-haspopup="menu" onClick={offerSoapHeaders}>
              Add SOAP header
            </Button>
          }
        >
          {effective?.soapHeaders.map(
            ({ name, value, from }, index) =>
              isInherited(from, id) && (
                <div key={index} className="card line wrap">
                  <Checkbox
                    label={`Send ${name}`}
                    checked={value.enabled !== false}
                    onChange={(enabled) =>
                      addSoapHeader({ ...value, except: undefined, enabled: enabled && undefined })
                    }
                  />
                  <code className="grow cut" title={value.xml}>
                    {name}
                  </code>
                  <From from={from} pane="headers" />
                  <Button onClick={() => addSoapHeader({ ...value, except: undefined })}>Change here</Button>
                  {replaces(value) && <ReplacesNote name={name} />}
                </div>
              ),
          )}
          {soapHeaders.map((header, index) => (
            <SoapHeaderCard
              key={`${index} ${soapHeaders.length}`}
              id={id}
              index={index}
              header={header}
              target={target}
              onSwitch={(enabled) =>
                edit(id, { soapHeaders: switched(soapHeaders, index, enabled, inherited?.soapHeaders) })
              }
              replaces={replaces(header)}
            />
          ))}
        </Section>
      )}

      <Section
        title="HTTP headers"
        hint={
          httpHeaders.length === 0 &&
          (isPlain
            ? 'Content-Type is worked out from the body, unless you set it here.'
            : 'Content-Type and the action are set for you. A header of the same name takes their place.')
        }
        actions={
          <Button onClick={() => edit(id, { httpHeaders: [...httpHeaders, { name: '', value: '' }] })}>
            Add HTTP header
          </Button>
        }
      >
        {effective?.httpHeaders.map(
          ({ value, from }, index) =>
            isInherited(from, id) && (
              <div key={index} className="line">
                <Checkbox
                  label={`Send ${value.name}`}
                  checked={value.enabled !== false}
                  onChange={(enabled) =>
                    edit(id, { httpHeaders: [...httpHeaders, { ...value, enabled: enabled && undefined }] })
                  }
                />
                <code className="grow cut">
                  {value.name}: {value.value}
                </code>
                <From from={from} pane="headers" />
              </div>
            ),
        )}
        {httpHeaders.map((header, index) => (
          <div key={index} className="line">
            <Checkbox
              label={`Send ${header.name || 'this header'}`}
              checked={header.enabled !== false}
              onChange={(enabled) =>
                edit(id, { httpHeaders: switched(httpHeaders, index, enabled, inherited?.httpHeaders) })
              }
            />
            <Suggest
              label="Header name"
              placeholder="Name"
              style={{ width: '34%' }}
              suggestions={commonHttpHeaders}
              autoFocus={header.name === '' && header.value === ''}
              value={header.name}
              onChange={(name) => edit(id, { httpHeaders: replaceAt(httpHeaders, index, { name }) })}
            />
            <TemplateInput
              label="Header value"
              placeholder="Value"
              value={header.value}
              onChange={(value) => edit(id, { httpHeaders: replaceAt(httpHeaders, index, { value }) })}
            />
            <IconButton
              icon={Trash2}
              label={`Remove ${header.name || 'this header'}`}
              onClick={() => edit(id, { httpHeaders: removeAt(httpHeaders, index) })}
            />
          </div>
        ))}
      </Section>
    </div>
  );
}
