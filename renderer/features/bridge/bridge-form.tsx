import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { serviceOf } from '#shared/workspace/ids';
import { Button, IconButton, Input, Select } from '../../ui/controls';
import { attempt, copyText } from '../../ui/toasts';
import { useWorkspace } from '../../state/workspace';
import { changeSettings, chooseService, startBridge, stopBridge } from '../../actions/bridge';
import { RepairChoice } from './repair-choice';
import { useBridge, useBridgeSettings } from '../../state/bridge';

function ContractSelect(): ReactNode {
  const { service } = useBridgeSettings();
  const services = useWorkspace((state) => state.entries)
    .filter(({ kind }) => kind === 'service')
    .map(({ id, name }) => [serviceOf(id), name] as const);
  return (
    <label className="line fixed">
      <span className="dim">Contract</span>
      <Select<string | undefined>
        style={{ width: 170 }}
        label="Contract"
        value={services.find(([each]) => each === service)?.[0]}
        options={[[undefined, "The target's own"], ...services]}
        onChange={chooseService}
      />
    </label>
  );
}

export function BridgeForm(): ReactNode {
  const { target, port } = useBridgeSettings();
  const running = useBridge((state) => state.running);
  const busy = useBridge((state) => state.busy);
  return (
    <form
      className="bridge-form"
      onSubmit={(event) => {
        event.preventDefault();
        attempt(running ? stopBridge : startBridge);
      }}
    >
      <div className="line">
        {running ? (
          <div className="line grow">
            <span className="dot ok" />
            <strong className="mono fixed" role="status" aria-label="Address of the bridge">
              {running.url}
            </strong>
            <IconButton icon={Copy} label="Copy the address" onClick={() => copyText(running.url)} />
            <span className="dim fixed">forwards to</span>
            <span className="mono cut" title={running.target}>
              {running.target}
            </span>
          </div>
        ) : (
          <>
            <label className="line grow">
              <span className="dim fixed bridge-label">Target</span>
              <Input
                mono
                label="Target"
                placeholder="http://host/service"
                value={target}
                onChange={(typed) => changeSettings({ target: typed })}
              />
            </label>
            <label className="line fixed">
              <span className="dim">Port</span>
              <Input
                mono
                label="Port"
                placeholder="any"
                inputMode="numeric"
                style={{ width: 68 }}
                value={port}
                onChange={(typed) => changeSettings({ port: typed })}
              />
            </label>
          </>
        )}
        <ContractSelect />
        <Button
          type="submit"
          look={running ? undefined : 'primary'}
          style={{ width: 64 }}
          disabled={busy || (!running && !target.trim())}
        >
          {running ? 'Stop' : 'Start'}
        </Button>
      </div>
      <RepairChoice />
    </form>
  );
}
