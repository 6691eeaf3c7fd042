import { join } from 'node:path';
import { preferencesSchema, type Preferences } from '#shared/contract/app';
import { changeData, readData } from './data-folder';

/** The user's preferences. A change is made to what is in the file at that moment, so that a failed read loses nothing. */
export class PreferenceStore {
  current: Preferences = {};
  private isLoaded = false;
  private readonly file: string;

  constructor(home: string) {
    this.file = join(home, 'preferences.json');
  }

  async load(): Promise<void> {
    if (this.isLoaded) return;
    const stored = await readData(this.file, preferencesSchema);
    this.current = { ...stored, ...this.current };
    this.isLoaded = true;
  }

  /** If it cannot be written, the change still holds until Lather closes. */
  async change(changesTo: (present: Preferences) => Preferences): Promise<void> {
    await this.load();
    this.current = { ...this.current, ...changesTo(this.current) };
    await changeData(this.file, preferencesSchema, (stored = {}) => ({ ...stored, ...changesTo(stored) }));
  }
}
