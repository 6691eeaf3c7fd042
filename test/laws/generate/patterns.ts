import type { Random } from './random';

/** Each atom of a regular expression, with characters that it matches. */
const atoms: [string, string][] = [
  ['a', 'a'],
  ['^', '^'],
  ['$', '$'],
  ['\\.', '.'],
  ['\\-', '-'],
  ['\\|', '|'],
  ['/', '/'],
  ['.', 'aЖ𝄞 '],
  ['\\d', '07٣'],
  ['\\D', 'a-'],
  ['\\w', 'aé7+'],
  ['\\W', '-_ !'],
  ['\\s', ' \t\n'],
  ['\\S', 'a\u00a0'],
  ['\\i', 'a_:é'],
  ['\\I', '1-'],
  ['\\c', 'a1.-'],
  ['\\C', ' /'],
  ['[A-Z]', 'AMZ'],
  ['[^a-z\\d]', 'A-é'],
  ['[a-z-[aeiou]]', 'bz'],
  ['[\\i-[:]]', 'a_'],
  ['[\\w-[\\d\\p{Lu}]]', 'aé'],
  ['[^\\S]', ' '],
  ['[+\\-^\\]]', '+-^]'],
  ['[𝄀-𝇝]', '𝄞'],
  ['\\p{L}', 'aЖ日'],
  ['\\p{Lu}', 'AЖ'],
  ['\\P{Ll}', 'A7'],
  ['\\p{Nd}', '7٣'],
  ['\\p{Sc}', '$€'],
  ['\\p{P}', '!-_'],
  ['\\p{IsBasicLatin}', 'a~7'],
  ['\\P{IsBasicLatin}', 'éЖ'],
  ['\\p{IsLatin-1Supplement}', 'é×'],
  ['\\p{IsLatinExtended-A}', 'Łő'],
  ['\\p{IsGreek}', 'αΩ'],
  ['\\p{IsCyrillic}', 'Жя'],
  ['\\p{IsHebrew}', 'א'],
  ['\\p{IsArabic}', '٣'],
  ['\\p{IsThai}', 'ก'],
  ['\\p{IsHiragana}', 'あ'],
  ['\\p{IsCJKUnifiedIdeographs}', '日'],
  ['\\p{IsCurrencySymbols}', '€'],
  ['\\p{IsMusicalSymbols}', '𝄞'],
  ['[\\p{IsGreek}\\p{IsCyrillic}-[\\p{Lu}]]', 'αя'],
  ['[^\\p{IsBasicLatin}\\p{IsGreek}]', 'é日'],
];
const alphabet = atoms.flatMap(([, characters]) => [...characters]);

const quantifiers: [string, number, number][] = [
  ['?', 0, 1],
  ['*', 0, 3],
  ['+', 1, 3],
  ['{2}', 2, 2],
  ['{1,3}', 1, 3],
  ['{2,}', 2, 4],
];

interface Pattern {
  source: string;
  example(): string;
}

function branch(random: Random, depth: number): Pattern {
  const pieces = random.several(1, 3, () => {
    const [quantifier, min, max] = random.percent(50) ? random.pick(quantifiers) : ['', 1, 1];
    const inner = depth < 1 && random.percent(20) ? alternatives(random, depth + 1) : atom(random);
    return {
      source: inner.source + quantifier,
      example: () => random.several(min, max, () => inner.example()).join(''),
    };
  });
  return {
    source: pieces.map(({ source }) => source).join(''),
    example: () => pieces.map((piece) => piece.example()).join(''),
  };
}

function atom(random: Random): Pattern {
  const [source, characters] = random.pick(atoms);
  return { source, example: () => random.pick([...characters]) };
}

function alternatives(random: Random, depth: number): Pattern {
  const branches = random.several(1, 2, () => branch(random, depth));
  return {
    source: `(${branches.map(({ source }) => source).join('|')})`,
    example: () => random.pick(branches).example(),
  };
}

/** A pattern, with texts that match it and texts that differ from those by one character. */
export function randomPattern(random: Random) {
  const pattern = branch(random, 0);
  const good = random.several(4, 4, () => pattern.example());
  const bad = [...good, ...good].map((text) => {
    const characters = [...text];
    characters.splice(random.between(0, characters.length), random.between(0, 1), random.pick(alphabet));
    return characters.join('');
  });
  return { source: pattern.source, good, bad };
}

/** Patterns that refuse the canonical form of a value: the type, the pattern, and texts that match. */
export const lexicalPatterns: [string, string, string[]][] = [
  ['int', '\\d{5}', ['00042', '12345', '00000']],
  ['short', '[+\\-]\\d+', ['+7', '-07', '+0']],
  ['unsignedByte', '0\\d\\d', ['007', '099']],
  ['long', '\\d{3,}', ['001', '9007199254740993']],
  ['boolean', '[01]', ['0', '1']],
  ['boolean', 'true|0', ['true', '0']],
  ['decimal', '\\d+\\.\\d{2}', ['1.50', '0.00', '007.10']],
  ['double', '\\d\\.\\d{3}E[+\\-]\\d{2}', ['1.500E+02', '0.000E-00']],
  ['float', '\\d+\\.\\d0', ['1.50', '2.00']],
  ['dateTime', '.*\\.\\d{3}\\+01:00', ['2020-01-01T00:00:00.000+01:00']],
  ['date', '19\\d\\d-\\d\\d-\\d\\dZ', ['1999-12-31Z']],
  ['time', '\\d\\d:30:00', ['08:30:00']],
  ['duration', 'PT\\d+M', ['PT90M', 'PT0M']],
  ['hexBinary', '([a-f]{2})+', ['cafe', 'ab']],
  ['anyURI', 'urn:[a-z]+:\\d+', ['urn:a:1']],
];
