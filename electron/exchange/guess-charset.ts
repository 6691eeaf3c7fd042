import type iconv from 'iconv-lite';

type Iconv = Pick<typeof iconv, 'decode' | 'encode'>;

/** What text in one language looks like. */
interface Language {
  /** Whether its letters stand among ASCII ones. */
  latin: boolean;
  /** The bits of surprise at a letter, or undefined for one that it does not have. */
  cost(letter: string): number | undefined;
}

/** In bits. The reading that surprises least wins, and those within `doubt` of it cannot be ruled out. */
const costs = { ascii: 5, punctuation: 7, misplaced: 8, nonsense: 20, doubt: 7 };
const mostWords = 300;

const latin = (...alphabets: string[]): Language[] =>
  alphabets.map((own) => ({
    latin: true,
    cost: (letter) => (own.includes(letter) ? 4 : alphabets.some((other) => other.includes(letter)) ? 8 : undefined),
  }));

const alphabet = (script: RegExp, frequent: string): Language[] => [
  { latin: false, cost: (letter) => (frequent.includes(letter) ? 4 : script.test(letter) ? 7 : undefined) },
];

/** Counted as one language, since a list of names mixes them freely. Its rare letters are everyday ones further east. */
const western: Language[] = [
  { latin: true, cost: (letter) => (/[ýþðÿšž]/.test(letter) ? 7 : /[ß-öø-üœ]/.test(letter) ? 4 : undefined) },
];
const cyrillic = alphabet(/[а-яёіїєґўјљњћђџ]/, 'оеаинтсрвлкмдп');

/** The East Asian standards put their everyday characters in one range of codes. */
function eastAsian(codec: Iconv, charset: string, from: number, to: number, frequent: RegExp): Language[] {
  const cost = (letter: string): number | undefined => {
    if (frequent.test(letter)) return 8;
    const [lead = 0, trail = 0] = codec.encode(letter, charset);
    const extension = trail < 0xa1 && /^(GBK|EUC)/.test(charset);
    if (lead >= from && lead <= to && !extension) return 12;
    return /[\uFF66-\uFF9F]/.test(letter) ? 9 : undefined;
  };
  return [{ latin: false, cost }];
}

function candidates(codec: Iconv): [charset: string, rarity: number, languages: Language[]][] {
  const japanese = /[ぁ-ヶー日本東京大阪都府県市区町山田中村川藤佐木井名前氏住所電話番号会社品子太郎]/;
  const chinese = /[的一是不了在人有中国國大上海北京市省区區王李张張刘劉陈陳名姓地址电電话話公司台新年月日号號]/;
  const korean = /[이가는은의에다고하지서시도구동김박최정수영민한국울부산름주소번호사대전]/;
  return [
    ['Windows-1252', 0, western],
    ['Windows-1250', 2, latin('ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíľňóôšťúýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž')],
    ['Windows-1254', 2, latin('çğıİöşüâ')],
    ['Windows-1257', 4, latin('ąčęėįšųūž', 'āčēģīķļņšūž', 'äöõüšž')],
    ['CP850', 6, western],
    ['Macintosh', 6, western],
    ['Windows-1251', 3, cyrillic],
    ['KOI8-R', 8, cyrillic],
    ['CP866', 8, cyrillic],
    ['Windows-1253', 5, alphabet(/\p{Script=Greek}/u, 'αοιετσνηρπκμςάίό')],
    ['Windows-1255', 6, alphabet(/[א-ת]/, 'יוהלארמבתשנם')],
    ['Windows-1256', 6, alphabet(/\p{Script=Arabic}/u, 'اليمونرتبةدع')],
    ['Windows-874', 6, alphabet(/\p{Script=Thai}/u, 'านรอกเงมยลวัี่้')],
    ['Shift_JIS', 3, eastAsian(codec, 'Shift_JIS', 0x88, 0x98, japanese)],
    ['EUC-JP', 7, eastAsian(codec, 'EUC-JP', 0xb0, 0xcf, japanese)],
    ['GBK', 3, eastAsian(codec, 'GBK', 0xb0, 0xd7, chinese)],
    ['Big5', 4, eastAsian(codec, 'Big5', 0xa4, 0xc6, chinese)],
    ['EUC-KR', 3, eastAsian(codec, 'EUC-KR', 0xb0, 0xc8, korean)],
  ];
}

function surprise(sample: string, language: Language): number {
  let sum = 0;
  for (let index = 0; index < sample.length; index++) {
    const [before, character, after] = [sample.charAt(index - 1), sample.charAt(index), sample.charAt(index + 1)];
    if (character < '\x80') sum += costs.ascii;
    else if (/[\u00A0€£¥°§«»–—‘’“”„…•·©®™µ½²³×±¿¡ºª№、。「」・（），：\u3000]/.test(character)) {
      const insideWord = /\p{L}/u.test(before) && /\p{L}/u.test(after) && !/[\u00A0’–—\u3000-\uFFEF]/.test(character);
      sum += costs.punctuation + (insideWord ? costs.misplaced : 0);
    } else {
      sum += language.cost(character === 'İ' ? character : character.toLowerCase()) ?? costs.nonsense;
      if (/\p{Lu}/u.test(character) && /\p{L}/u.test(before))
        sum += /\p{Ll}/u.test(before + after) ? costs.misplaced : 1;
      if (!language.latin && /[a-z]/i.test(before + after)) sum += costs.misplaced;
      if (language.latin && before > '\x7f') sum += after > '\x7f' ? costs.misplaced : 2;
    }
  }
  return sum;
}

/** The Unicode encoding that a byte order mark shows, or that the zero bytes of ASCII characters in UTF-16 do. */
export function evidentUnicode(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marks = { efbbbf: 'UTF-8', fffe0000: 'UTF-32LE', '0000feff': 'UTF-32BE', fffe: 'UTF-16LE', feff: 'UTF-16BE' };
  const marked = Object.entries(marks).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const length = Math.min(bytes.length, 4096);
  const isAscii = (unit: number): boolean => unit >= 9 && unit < 0x7f;
  let [little, big] = [0, 0];
  for (let index = 0; index + 1 < length; index += 2) {
    if (isAscii(bytes.readUInt16LE(index))) little++;
    if (isAscii(bytes.readUInt16BE(index))) big++;
  }
  if (Math.max(little, big) < Math.max(2, length / 100)) return undefined;
  return little > big ? 'UTF-16LE' : 'UTF-16BE';
}

/**
 * The code pages that text with no label may be in, the likeliest first. There is one where the text tells, and there
 * are several where they read it differently and all make sense of it.
 */
export async function guessCodePages(bytes: Buffer): Promise<string[]> {
  const { default: codec } = await import('iconv-lite');
  const words = new Set<string>();
  // No code page uses a byte below 0x40 inside a character.
  for (const [word] of bytes.toString('latin1').matchAll(/[@-\xff]+/g)) {
    if (/[\x80-\xff]/.test(word)) words.add(word);
    if (words.size === mostWords) break;
  }
  const sample = Buffer.from([...words].join(' '), 'latin1');
  const readings = candidates(codec)
    .map(([charset, rarity, languages]) => ({ charset, rarity, languages, text: codec.decode(sample, charset) }))
    .filter(({ text }) => !text.includes('\uFFFD'))
    .map(({ charset, rarity, languages, text }) => {
      const least = Math.min(...languages.map((language) => surprise(text.slice(0, 5000), language)));
      return { charset, text, cost: rarity + least };
    })
    .sort((one, other) => one.cost - other.cost);
  const limit = (readings[0]?.cost ?? 0) + costs.doubt;
  return readings
    .filter(({ cost, text }, index) => cost < limit && readings.findIndex((other) => other.text === text) === index)
    .map(({ charset }) => charset);
}
