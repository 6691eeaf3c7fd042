import { create } from 'zustand';
import { LatherError, toErrorData } from '#shared/errors';
import type { GroovySettings } from '#shared/groovy';
import { workspaceId } from '#shared/workspace/ids';
import { call } from '../state/connection';
import { openTab } from '../state/tabs';
import { useWorkspace } from '../state/workspace';
import { Button } from '../ui/controls';
import { Modal, showDialog } from '../ui/dialogs';

/** Counts the changes of the settings, so that what shows them reads them again. */
export const useGroovyStamp = create<number>(() => 0);

export async function configureGroovy(changes: GroovySettings): Promise<void> {
  await call('groovy.configure', changes);
  useGroovyStamp.setState((stamp) => stamp + 1, true);
}

export function openGroovySettings(): void {
  openTab(workspaceId, { pane: 'groovy' });
}

export const groovyRisk =
  'Groovy has no sandbox. A script can do all that you can do on this computer: read and change your files, start programs and reach the network.';

type Answer = 'allowed' | 'without';

/** Asks the one question, and keeps a yes. `without` labels the button that goes on with no Groovy. */
export async function askForGroovy(without?: string): Promise<Answer | undefined> {
  const { root } = useWorkspace.getState();
  const isSameWorkspace = (): boolean => useWorkspace.getState().root === root;
  const answer = await showDialog<Answer>((close) => {
    const allow = async (): Promise<void> => {
      // Another workspace can be opened from outside the window while the question waits. The answer is not about that one.
      if (isSameWorkspace()) await configureGroovy({ allowed: true });
      close('allowed');
    };
    return (
      <Modal
        title="Allow Groovy in this workspace?"
        close={close}
        submit={{ label: 'Allow Groovy', run: allow }}
        footer={
          <>
            <Button className="safe-answer" onClick={() => close()}>
              Cancel
            </Button>
            {without && <Button onClick={() => close('without')}>{without}</Button>}
          </>
        }
      >
        <p className="prose">{groovyRisk} Allow it only if you trust those who write this workspace.</p>
        <p className="prose mono">{root}</p>
        <p className="prose dim">
          A yes holds for all its scripts, also later ones, until you withdraw it in the workspace's settings. Without
          it, whatever needs Groovy fails.
        </p>
      </Modal>
    );
  });
  return isSameWorkspace() ? answer : undefined;
}

/**
 * Does work that may need Groovy. With `stopForGroovy`, the work must stop before it has done anything if consent is
 * lacking. The user is then asked, and it is started again.
 */
export async function withGroovyConsent<Result>(
  without: string | undefined,
  work: (stopForGroovy: boolean) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(true);
  } catch (error) {
    if (toErrorData(error).code !== 'unapproved-groovy') throw error;
  }
  if (await askForGroovy(without)) return work(false);
  throw new LatherError(
    'unapproved-groovy',
    'This needs Groovy, and you did not allow it.',
    'Try again to be asked again.',
  );
}
