import type { Finding } from '#shared/findings';

const mostGuesses = 20;

/** Gathers the encoder's warnings as findings about the request. The items of an array share one. */
export class Guesses {
  readonly findings: Finding[] = [];
  private readonly places = new Set<string>();

  readonly add = (path: string, message: string): void => {
    const place = `${path.replace(/\[\d+\]/g, '')} ${message.slice(0, 20)}`;
    if (this.places.has(place) || this.places.size >= mostGuesses) return;
    this.places.add(place);
    this.findings.push({
      rule: 'guessed-input',
      severity: 'warning',
      message: `${path} ${message}.`,
      line: 1,
      part: 'request',
    });
  };
}
