import { Ellipsis } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Group, Panel, Separator, useDefaultLayout } from 'react-resizable-panels';
import { Chip, IconButton } from './controls';
import { showMenu } from './menu';
import { Boundary } from './states';

export interface Pane {
  id: string;
  label: string;
  count?: number | string;
  tone?: string;
  /** It is under More, unless it is open or has something in it. */
  isRare?: boolean;
  /** It goes under More when the bar is short of room. */
  givesWay?: boolean;
  content: ReactNode;
}

interface PanesProps {
  label: string;
  panes: (Pane | false | undefined)[];
  value: string | undefined;
  onChange: (id: string) => void;
  /** At the end of the bar. */
  extra?: ReactNode;
  /** Between the bar and the pane. */
  banner?: ReactNode;
}

/** In pixels. A narrow bar has room for six tabs, and a medium one for seven. */
const barWidths = { narrow: 500, medium: 620 };
type Room = keyof typeof barWidths | 'wide';

function roomIn(width: number): Room {
  if (width < barWidths.narrow) return 'narrow';
  return width < barWidths.medium ? 'medium' : 'wide';
}

/** The panes that go under More, so that the tabs stay on one line. */
function hiddenPanes(panes: readonly Pane[], current: Pane | undefined, room: Room): Pane[] {
  const isUsed = (pane: Pane): boolean => Boolean(pane.count) || pane === current;
  const showsRare = panes.some((pane) => pane.isRare && isUsed(pane));
  return panes.filter((pane) => {
    if (pane.isRare) return !isUsed(pane);
    if (!pane.givesWay || pane === current || room === 'wide') return false;
    if (room === 'medium') return showsRare && !isUsed(pane);
    return showsRare || current?.givesWay === true || !isUsed(pane);
  });
}

export function Panes({ label, panes: all, value, onChange, extra, banner }: PanesProps): ReactNode {
  const panes = all.flatMap((pane) => pane || []);
  const current = panes.find(({ id }) => id === value) ?? panes[0];
  const bar = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Room>('wide');
  useLayoutEffect(() => {
    const element = bar.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(() => setRoom(roomIn(element.offsetWidth)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const hidden = hiddenPanes(panes, current, room);
  const more = hidden.map((pane) => ({
    label: pane.label,
    detail: pane.count ? String(pane.count) : undefined,
    run: () => onChange(pane.id),
  }));
  return (
    <Tabs.Root className="fill" value={current?.id} onValueChange={onChange}>
      <div ref={bar} className="pane-bar line">
        <Tabs.List className={`pane-list ${panes.length - hidden.length > 5 ? 'crowded' : ''}`} aria-label={label}>
          {panes
            .filter((pane) => !hidden.includes(pane))
            .map((pane) => (
              <Tabs.Trigger key={pane.id} className="pane-tab" value={pane.id}>
                {pane.label} {pane.count ? <Chip tone={pane.tone}>{pane.count}</Chip> : null}
              </Tabs.Trigger>
            ))}
        </Tabs.List>
        {more.length > 0 && (
          <IconButton
            icon={Ellipsis}
            label="More panes"
            aria-haspopup="menu"
            onClick={(event) => showMenu(event, more)}
          />
        )}
        {extra}
      </div>
      {banner}
      {current && (
        <Tabs.Content key={current.id} className="fill" value={current.id} tabIndex={-1} style={{ outline: 0 }}>
          <Boundary>{current.content}</Boundary>
        </Tabs.Content>
      )}
    </Tabs.Root>
  );
}

interface SplitProps {
  /** The proportions are remembered under this. */
  id: string;
  vertical?: boolean;
  /** In pixels, or as a percentage in a string. */
  firstSize?: number | string;
  /** In pixels. */
  leastFirstSize?: number;
  hideFirst?: boolean;
  children: [ReactNode, ReactNode];
}

export function Split({
  id,
  vertical,
  firstSize = '50%',
  leastFirstSize = vertical ? 80 : 200,
  hideFirst,
  children: [first, second],
}: SplitProps): ReactNode {
  const remembered = useDefaultLayout({
    id,
    panelIds: hideFirst ? [`${id}-second`] : undefined,
    storage: localStorage,
  });
  return (
    <Group
      orientation={vertical ? 'vertical' : 'horizontal'}
      style={{ flex: 1, minHeight: 0, minWidth: 0 }}
      {...remembered}
    >
      {!hideFirst && (
        <>
          <Panel id={`${id}-first`} className="fill" defaultSize={firstSize} minSize={leastFirstSize}>
            {first}
          </Panel>
          <Separator className="separator" aria-label="Resize" />
        </>
      )}
      <Panel id={`${id}-second`} className="fill" minSize={vertical ? 80 : 300}>
        {second}
      </Panel>
    </Group>
  );
}
