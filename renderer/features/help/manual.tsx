import { useEffect, useRef, useState, type ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { Button } from '../../ui/controls';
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
  .map(([path, text]) => ({ file: path.slice(inDocs('').length), title: /^# (.*)/.exec(text)?.[1] ?? path }))
  .sort((a, b) => a.title.localeCompare(b.title));

/** A heading's name in a link, as Markdown sites make it. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

export default function Manual(): ReactNode {
  const [{ file, anchor }, setPlace] = useState({ file: firstPage, anchor: '' });
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const headings = Array.from(article.current?.querySelectorAll('h1, h2, h3') ?? []);
    const wanted = headings.find(({ textContent }) => anchorOf(textContent) === anchor) ?? headings[0];
    wanted?.scrollIntoView();
  }, [file, anchor]);

  const components: Components = {
    a: ({ href = '', children }) => {
      const [path, part = ''] = href.split('#');
      const linked = path || file;
      // The page cannot leave Lather, so any other link is only its text.
      if (!(inDocs(linked) in texts)) return children;
      return (
        <Button look="link" onClick={() => setPlace({ file: linked, anchor: part })}>
          {children}
        </Button>
      );
    },
    img: ({ src = '', alt }) => <img src={images[inDocs(src)]} alt={alt} />,
  };
  return (
    <div className="manual">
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
      <article ref={article} tabIndex={0}>
        <Markdown remarkPlugins={[remarkGfm]} components={components}>
          {texts[inDocs(file)]}
        </Markdown>
      </article>
    </div>
  );
}
