import { FlaskConical, FolderOpen, Import, Plus, Stethoscope } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/controls';
import { runCommand } from '../state/commands';
import { shortcutLabel } from '../state/shortcuts';

const choices = [
  {
    command: 'add-service',
    icon: Plus,
    title: 'Add a service',
    text: 'From a WSDL, a deployment descriptor, or just an address and a method.',
  },
  {
    command: 'import',
    icon: Import,
    title: 'Import',
    text: 'From SoapUI, Postman, a curl command or recorded traffic.',
  },
  {
    command: 'open-workspace',
    icon: FolderOpen,
    title: 'Open a workspace',
    text: 'A folder of plain files that your team can keep in git.',
  },
  {
    command: 'doctor',
    icon: Stethoscope,
    title: 'Examine a message',
    text: 'Paste an envelope or a WSDL, and see which stacks it will trouble.',
  },
  {
    command: 'samples',
    icon: FlaskConical,
    title: 'Try the samples',
    text: 'Three services that run on this computer, with requests ready to send.',
  },
];

export function Welcome(): ReactNode {
  return (
    <div className="state stack">
      <div className="welcome stack">
        <h2>Call a SOAP service</h2>
        <p className="dim" style={{ marginBottom: 'var(--space-8)' }}>
          Press {shortcutLabel('Mod+K')} to find any operation, request or command.
        </p>
        {choices.map(({ command, icon: Icon, title, text }) => (
          <Button key={command} className="welcome-choice" onClick={() => runCommand(command)}>
            <Icon />
            <span>
              <strong>{title}</strong> <span className="dim">{text}</span>
            </span>
          </Button>
        ))}
      </div>
    </div>
  );
}
