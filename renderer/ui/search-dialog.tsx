import { Command } from 'cmdk';
import { useMemo, useState, type ReactNode, type UIEvent } from 'react';
import { remember } from '#shared/collections';
import { Chip } from './controls';
import { Layer, showDialog, type Close } from './dialogs';
import { matcher, ranker } from './lists';

export interface Choice<Value> {
  group: string;
  label: string;
  detail?: string;
  /** A shortcut, as it is shown. */
  key?: string;
  value: Value;
}

/** Only so many are drawn while the user types, which keeps that quick among thousands. */
const mostShown = 30;
/** A list with one group is there to be read too. It starts with this many, and gains as many each time its end is near. */
const pageSize = 200;

function SearchDialog<Value>({
  title,
  choices,
  close,
}: {
  title: string;
  choices: readonly Choice<Value>[];
  close: Close<Value>;
}): ReactNode {
  const [text, setText] = useState('');
  const [pages, setPages] = useState(1);
  const indexed = useMemo(
    () =>
      choices.map((choice, index) => ({
        choice,
        index,
        name: choice.label.toLowerCase(),
        words: `${choice.label} ${choice.detail ?? ''}`.toLowerCase(),
      })),
    [choices],
  );
  const groups = useMemo(() => {
    const matches = matcher(text);
    const rank = ranker(text);
    const byRank: (typeof indexed)[] = [[], [], [], []];
    for (const each of indexed) {
      if (matches(each.words)) byRank[rank(each.name)]?.push(each);
    }
    const found = new Map<string, typeof indexed>();
    for (const each of byRank.flat()) remember(found, each.choice.group, () => []).push(each);
    const most = found.size === 1 ? Math.max(mostShown, pages * pageSize) : Math.ceil(mostShown / found.size);
    return Array.from(found, ([group, items]) => ({
      group,
      items: items.slice(0, most),
      total: items.length,
    }));
  }, [indexed, text, pages]);
  const type = (typed: string): void => {
    setText(typed);
    setPages(typed === '' ? 1 : 0);
  };
  const onScroll = ({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: UIEvent): void => {
    const hasMore = groups.length === 1 && groups.some(({ items, total }) => items.length < total);
    if (hasMore && scrollHeight - scrollTop < 1.5 * clientHeight) setPages(pages + 1);
  };

  return (
    <Layer title={title} size="wide" close={close} light>
      <Command className="palette" label={title} shouldFilter={false} loop vimBindings={false}>
        <Command.Input className="palette-input" placeholder={title} value={text} onValueChange={type} />
        <Command.List className="palette-list" onScroll={onScroll}>
          {groups.map(({ group, items, total }) => (
            <Command.Group
              key={group}
              value={group}
              heading={total > items.length ? `${group} (${items.length} of ${total.toLocaleString('en')})` : group}
            >
              {items.map(({ choice, index }) => (
                <Command.Item
                  key={index}
                  value={String(index)}
                  className="menu-item line"
                  onSelect={() => close(choice.value)}
                >
                  <span className="cut">{choice.label}</span>
                  <span className="dim cut grow">{choice.detail}</span>
                  {choice.key && <Chip>{choice.key}</Chip>}
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
        {groups.length === 0 && (
          <p className="state dim" role="status">
            Nothing matches.
          </p>
        )}
      </Command>
    </Layer>
  );
}

export function search<Value>(title: string, choices: readonly Choice<Value>[]): Promise<Value | undefined> {
  return showDialog<Value>((close) => <SearchDialog title={title} choices={choices} close={close} />);
}
