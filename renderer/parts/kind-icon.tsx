import {
  Braces,
  ClipboardCheck,
  Coffee,
  CornerUpLeft,
  Drama,
  Globe,
  Hand,
  Webhook,
  FileCode2,
  Folder,
  FolderOpen,
  Layers,
  Server,
  Settings,
  Timer,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import type { FileKind } from '#shared/workspace/files';
import type { StepKind } from '#shared/workspace/step';

const icons: Record<FileKind, LucideIcon> = {
  workspace: Settings,
  service: Server,
  folder: Folder,
  request: FileCode2,
  environment: Layers,
  mock: Drama,
};

const stepIcons: Partial<Record<StepKind, [icon: LucideIcon, tone: string, label: string]>> = {
  http: [Globe, 'accent', 'HTTP request'],
  callback: [Webhook, 'accent', 'callback'],
  groovy: [Coffee, 'warning', 'Groovy script'],
  check: [ClipboardCheck, 'dim', 'check step'],
  jump: [CornerUpLeft, 'dim', 'jump'],
  manual: [Hand, 'dim', 'manual step'],
};

/** The icon of a kind of file, which is the same in the sidebar and on tabs. */
export function KindIcon({
  kind,
  stepKind,
  isOpen,
}: Pick<Entry, 'kind' | 'stepKind'> & { isOpen?: boolean }): ReactNode {
  if (stepKind === 'script') return <Braces className="warning" role="img" aria-label="script" />;
  if (stepKind === 'wait') return <Timer className="dim" role="img" aria-label="wait" />;
  const [StepIcon, tone, label] = (stepKind && stepIcons[stepKind]) ?? [];
  if (StepIcon) return <StepIcon className={tone} role="img" aria-label={label} />;
  const Icon = kind === 'folder' && isOpen ? FolderOpen : icons[kind];
  return <Icon className={kind === 'request' ? 'accent' : 'dim'} />;
}
