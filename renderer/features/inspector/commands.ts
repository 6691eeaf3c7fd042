import type { Command } from '../../state/commands';

export const inspectorCommands: Command[] = [];
