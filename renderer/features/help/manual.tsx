import { memo, useEffect, useRef, useState, type ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { plural } from '#shared/text';
import { Button, Input } from '../../ui/controls';
import { excerptOf, findSections, sectionsOf, type Section } from './search-manual';
import './manual.css';

// The manual is built into the page, so that it needs no network and always fits this version.
const texts = import.meta.glob<string>('../../../docs/*.md', { query: '?raw', import: 'default', eager: true });
const images = import.meta.glob<string>('../../../docs/images/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
});
const inDocs = (path: string): string => `../../../docs/${path}`;

const firstPage = 'walkthrough.md';

const pages = Object.entries(texts)
  .map(([path, text]) => ({ file: path.slice(inDocs('').length), title: /^# (.*)/.exec(text)?.[1] ?? path, text }))
  .sort((a, b) => a.title.localeCompare(b.title));

/** A heading's name in a link, as Markdown sites make it. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

const allSections = pages.flatMap(sectionsOf);

interface Place {
  file: string;
  anchor: string;
}

const placeOf = ({ page, heading }: Section): Place => ({ file: page.file, anchor: anchorOf(heading) });

interface ResultsProps {
  sections: Section[];
  typed: string;
  current: Place;
  onOpen: (place: Place) => void;
}

function Results({ sections, typed, current, onOpen }: ResultsProps): ReactNode {
  return (
    <nav aria-label="Results of the search">
      <p className="dim" role="status">
        {sections.length > 0 ? `Found in ${plural(sections.length, 'section')}.` : 'No section has all of these words.'}
      </p>
      {sections.map((section, index) => {
        const { page, heading } = section;
        const place = placeOf(section);
        const { before, found, after } = excerptOf(section, typed);
        return (
          <Button
            key={index}
            look="quiet"
            className="manual-result"
            aria-current={place.file === current.file && place.anchor === current.anchor}
            onClick={() => onOpen(place)}
          >
            <strong>{heading === page.title ? heading : `${page.title}: ${heading}`}</strong>
            <span className="dim">
              {before}
              <mark>{found}</mark>
              {after}
            </span>
          </Button>
        );
      })}
    </nav>
  );
}

// A page is slow to draw, so typing in the search must not draw it again.
const Article = memo(function Article({ place, onOpen }: { place: Place; onOpen: (place: Place) => void }): ReactNode {
  const { file, anchor } = place;
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const headings = Array.from(article.current?.querySelectorAll('h1, h2, h3') ?? []);
    const wanted = headings.find(({ textContent }) => anchorOf(textContent) === anchor) ?? headings[0];
    wanted?.scrollIntoView();
  }, [place, anchor]);

  const components: Components = {
    a: ({ href = '', children }) => {
      const [path, part = ''] = href.split('#');
      const linked = path || file;
      // The page cannot leave Lather, so any other link is only its text.
      if (!(inDocs(linked) in texts)) return children;
      return (
        <Button look="link" onClick={() => onOpen({ file: linked, anchor: part })}>
          {children}
        </Button>
      );
    },
    img: ({ src = '', alt }) => <img src={images[inDocs(src)]} alt={alt} />,
  };
  return (
    <article ref={article} tabIndex={0}>
      <Markdown remarkPlugins={[remarkGfm]} components={components}>
        {texts[inDocs(file)]}
      </Markdown>
    </article>
  );
});

export default function Manual(): ReactNode {
  const [place, setPlace] = useState({ file: firstPage, anchor: '' });
  const [typed, setTyped] = useState('');
  const { file } = place;
  const found = typed.trim() === '' ? undefined : findSections(allSections, typed);
  return (
    <div className="manual">
      <div className="manual-side stack">
        <Input
          type="search"
          label="Search the manual"
          placeholder="Search the manual"
          autoFocus
          value={typed}
          onChange={setTyped}
          onKeyDown={({ key }) => {
            if (key === 'Enter' && found?.[0]) setPlace(placeOf(found[0]));
          }}
        />
        {found ? (
          <Results sections={found} typed={typed} current={place} onOpen={setPlace} />
        ) : (
          <nav aria-label="Pages of the manual">
            {pages.map((page) => (
              <Button
                key={page.file}
                look="link"
                aria-current={page.file === file}
                onClick={() => setPlace({ file: page.file, anchor: '' })}
              >
                {page.title}
              </Button>
            ))}
          </nav>
        )}
      </div>
      <Article place={place} onOpen={setPlace} />
    </div>
  );
}
