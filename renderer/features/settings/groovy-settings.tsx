import { FolderOpen, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GroovyStatus } from '#shared/contract/groovy';
import { askForGroovy, configureGroovy, groovyRisk, useGroovyStamp } from '../../actions/groovy-consent';
import { pickPath } from '../../actions/pick-path';
import { useCall } from '../../state/use-call';
import { Button, CommitInput, IconButton, Section } from '../../ui/controls';
import { removeAt } from '../../ui/lists';
import { ErrorText, Pending } from '../../ui/states';

function Consent({ allowed }: GroovyStatus): ReactNode {
  return (
    <Section title="Consent" hint={groovyRisk}>
      <div className="line wrap">
        <strong role="status">Groovy is {allowed ? 'allowed' : 'not allowed'} in this workspace.</strong>
        <Button onClick={() => (allowed ? configureGroovy({ allowed: false }) : askForGroovy())}>
          {allowed ? 'Withdraw consent' : 'Allow Groovy…'}
        </Button>
      </div>
    </Section>
  );
}

function Found({ name, version, path }: { name: string; version?: string; path: string }): ReactNode {
  return (
    <div className="field">
      <span>
        {name} {version}
      </span>
      <code className="cut" title={path}>
        {path}
      </code>
    </div>
  );
}

function Installation({ home = '', found, problem }: GroovyStatus): ReactNode {
  const browse = async (): Promise<void> => {
    const chosen = await pickPath({ mode: 'folder', title: 'Choose the folder of Groovy, SoapUI or ReadyAPI' });
    if (chosen) await configureGroovy({ home: chosen });
  };
  return (
    <Section
      title="Java and Groovy"
      actions={
        <Button look="link" onClick={() => configureGroovy({})}>
          Look again
        </Button>
      }
    >
      <div className="field">
        <span>Groovy's folder</span>
        <span className="line">
          <CommitInput
            mono
            label="Groovy's folder"
            placeholder="Lather looks for one"
            value={home}
            onChange={(text) => configureGroovy({ home: text.trim() })}
          />
          <IconButton icon={FolderOpen} label="Browse: Groovy's folder" onClick={browse} />
        </span>
        <span className="hint">The whole path of an installation of Groovy, SoapUI or ReadyAPI.</span>
      </div>
      {found && (
        <div className="stack" role="group" aria-label="What was found">
          <Found name="Groovy" version={found.groovyVersion} path={found.home} />
          <Found name="Java" version={found.javaVersion} path={found.java} />
        </div>
      )}
      {problem && (
        <div className="card" role="alert">
          <ErrorText error={problem} />
        </div>
      )}
    </Section>
  );
}

function ClassPath({ classpath = [] }: GroovyStatus): ReactNode {
  const add = async (mode: 'file' | 'folder', title: string): Promise<void> => {
    const chosen = await pickPath({ mode, title });
    if (chosen) await configureGroovy({ classpath: [...new Set([...classpath, chosen])] });
  };
  return (
    <Section
      title="Class path"
      hint="Your team's jars, and JDBC drivers. A folder gives its jars, its classes and its .groovy files."
      actions={
        <>
          <Button onClick={() => add('file', 'Choose a jar')}>Add a jar…</Button>
          <Button onClick={() => add('folder', 'Choose a folder of jars or scripts')}>Add a folder…</Button>
        </>
      }
    >
      {classpath.map((path, index) => (
        <div key={path} className="line">
          <code className="grow cut" title={path}>
            {path}
          </code>
          <IconButton
            icon={Trash2}
            label={`Remove ${path}`}
            onClick={() => configureGroovy({ classpath: removeAt(classpath, index) })}
          />
        </div>
      ))}
    </Section>
  );
}

export function GroovySettingsPane(): ReactNode {
  const { value: status, error } = useCall('groovy.status', {}, { stamp: useGroovyStamp() });
  if (!status) return <Pending error={error} />;
  return (
    <div className="page stack">
      <Consent {...status} />
      <Installation {...status} />
      <ClassPath {...status} />
      <p className="dim">
        These settings are kept on this computer, and never in the workspace. A change holds from the next run or send.
        Mocks take a new folder or class path once you have undeployed them all.
      </p>
    </div>
  );
}
