import type { MenuItem, PickOptions, Preferences } from '#shared/contract/app';
import type { AppEvent } from '#shared/contract/index';
import type { Keychain } from '../workspace/secret-store';

/** What the desktop has and a browser lacks. */
export interface NativeHost {
  pick(options: PickOptions): Promise<string | undefined>;
  setMenu(items: MenuItem[]): void;
  applyPreferences(preferences: Preferences): void;
  /** This may prompt the user, so it is called only when a secret is read or written. Until then, `keychain` gives nothing. */
  unlockKeychain?(): Promise<void>;
  keychain(): Keychain | undefined;
  resolveProxy(url: string): Promise<string>;
  paste?(): void;
  toggleDeveloperTools?(): void;
  /** The page has a question for the user, so the window must not close by itself. */
  holdClose?(): void;
  readyToClose(): void;
}

export interface Host {
  /** The built worker script. */
  workerPath: string;
  /** The workspace named on the command line. */
  workspace?: string;
  emit(event: AppEvent): void;
  native?: NativeHost;
}
