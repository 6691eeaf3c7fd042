import { appMethods } from './app';
import { bridgeMethods, type BridgeTraffic } from './bridge';
import { cookieMethods } from './cookies';
import { definitionMethods } from './definitions';
import { doctorMethods } from './doctor';
import { editingMethods } from './editing';
import { exchangeMethods } from './exchanges';
import { findMethods, storedValueMethods } from './find';
import { groovyMethods } from './groovy';
import { helpMethods } from './help';
import { historyMethods } from './history';
import { exportMethods, importMethods } from './imports';
import { inspectorMethods } from './inspector';
import { mappingMethods } from './mappings';
import type { InputOf, OutputOf, Result } from './method';
import { mockEditingMethods, mockMethods } from './mocks';
import { problemMethods } from './problems';
import { proxyMethods } from './proxy';
import { runMethods, type RunProgress } from './runs';
import { sampleMethods } from './samples';
import { variableMethods } from './variables';
import { workspaceMethods } from './workspace';

/** All that the renderer can ask for, by the thread that answers. A huge response then holds up no editing. */
export const methodsByThread = {
  main: {
    ...appMethods,
    ...helpMethods,
    ...workspaceMethods,
    ...variableMethods,
    ...importMethods,
    ...storedValueMethods,
  },
  editing: {
    ...definitionMethods,
    ...editingMethods,
    ...mappingMethods,
    ...exportMethods,
    ...sampleMethods,
    ...proxyMethods,
    ...mockEditingMethods,
  },
  exchanges: { ...exchangeMethods, ...inspectorMethods, ...historyMethods, ...cookieMethods, ...doctorMethods },
  bridge: bridgeMethods,
  runs: runMethods,
  mocks: mockMethods,
  problems: { ...problemMethods, ...groovyMethods },
  find: findMethods,
};

export type Thread = keyof typeof methodsByThread;
export type Contract = (typeof methodsByThread)['main'] &
  (typeof methodsByThread)['bridge'] &
  (typeof methodsByThread)['editing'] &
  (typeof methodsByThread)['exchanges'] &
  (typeof methodsByThread)['find'] &
  (typeof methodsByThread)['problems'] &
  (typeof methodsByThread)['runs'] &
  (typeof methodsByThread)['mocks'];
export type MethodName = keyof Contract;
export type Input<Name extends MethodName> = InputOf<Contract[Name]>;
export type Output<Name extends MethodName> = OutputOf<Contract[Name]>;

export type AppEvent =
  | { type: 'workspace-changed' }
  | { type: 'open-workspace'; root: string }
  | { type: 'command'; id: string }
  | { type: 'progress'; job: string; text: string }
  | RunProgress
  | { type: 'mocks-changed' }
  | { type: 'closing' }
  | BridgeTraffic
  | { type: 'disconnected' };

/** How the contract travels: Electron IPC on the desktop, a WebSocket in the web host. */
export interface Channel {
  call(name: string, input: unknown): Promise<Result>;
  listen(listener: (event: AppEvent) => void): void;
}
