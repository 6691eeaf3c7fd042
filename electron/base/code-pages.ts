import { lazy } from '#shared/collections';

/** Decodes the bytes. Gives undefined for an unknown charset, and perhaps for bytes that are not valid in it. */
type Decode = (bytes: Buffer, charset: string) => string | undefined;

export interface CodePage {
  charset: string;
  /** How much less likely it is than the likeliest, in bits. */
  behind: number;
}

/** What text in one language looks like. */
interface Language {
  /** Whether its letters stand among ASCII ones. */
  latin: boolean;
  /** How unlikely a letter is, in bits. Undefined for a letter that the language does not have. */
  cost(letter: string): number | undefined;
}

/** Costs are in bits. The decoding that costs least wins, and those within `margin` of it cannot be ruled out. */
const costs = { ascii: 5, punctuation: 7, misplaced: 8, nonsense: 20, margin: 7 };
const mostWords = 300;
const longestWord = 20_000;

const latin = (...alphabets: string[]): Language[] =>
  alphabets.map((own) => ({
    latin: true,
    cost(letter) {
      if (own.includes(letter)) return 4;
      return alphabets.some((other) => other.includes(letter)) ? 8 : undefined;
    },
  }));

const alphabet = (script: RegExp, frequent: string): Language[] => [
  {
    latin: false,
    cost(letter) {
      if (frequent.includes(letter)) return 4;
      return script.test(letter) ? 7 : undefined;
    },
  },
];

/**
 * The Western European languages count as one, since a list of names mixes them freely. Their rare letters cost more,
 * because the same bytes are everyday letters in code pages further east.
 */
const western: Language[] = [
  {
    latin: true,
    cost(letter) {
      if (/[ýþðÿšž]/.test(letter)) return 7;
      return /[ß-öø-üœ]/.test(letter) ? 4 : undefined;
    },
  },
];
const cyrillic = alphabet(/[а-яёіїєґўјљњћђџ]/, 'оеаинтсрвлкмдп');

/** The East Asian standards put their everyday characters in one range of codes. */
function eastAsian(charset: string, from: number, to: number, frequent: RegExp): Language[] {
  const everyday = lazy(() => {
    const codes: number[] = [];
    // GBK and the EUC encodings keep lower second bytes for their extensions.
    const lowest = /^(GBK|EUC)/.test(charset) ? 0xa1 : 0x40;
    for (let lead = from; lead <= to; lead++)
      for (let trail = lowest; trail < 0xff; trail++) codes.push(lead, trail, 0x20);
    const characters = new TextDecoder(charset).decode(Uint8Array.from(codes)).split(' ');
    return new Set(characters.filter((each) => /^\p{L}$/u.test(each)));
  });
  const cost = (letter: string): number | undefined => {
    if (frequent.test(letter)) return 8;
    if (everyday().has(letter)) return 12;
    return /[\uFF66-\uFF9F]/.test(letter) ? 9 : undefined;
  };
  return [{ latin: false, cost }];
}

function listCandidates(): [charset: string, rarity: number, languages: Language[]][] {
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
    ['Shift_JIS', 3, eastAsian('Shift_JIS', 0x88, 0x98, japanese)],
    ['EUC-JP', 7, eastAsian('EUC-JP', 0xb0, 0xcf, japanese)],
    ['GBK', 3, eastAsian('GBK', 0xb0, 0xd7, chinese)],
    ['Big5', 4, eastAsian('Big5', 0xa4, 0xc6, chinese)],
    ['EUC-KR', 3, eastAsian('EUC-KR', 0xb0, 0xc8, korean)],
  ];
}

const candidates = lazy(listCandidates);

function costOfText(sample: string, language: Language): number {
  let sum = 0;
  for (let index = 0; index < sample.length; index++) {
    const before = sample.charAt(index - 1);
    const character = sample.charAt(index);
    const after = sample.charAt(index + 1);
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

/**
 * The code pages that text with no label may be in, the likeliest first. There are several when they decode the
 * text differently and each result is plausible.
 */
export function likelyCodePages(bytes: Buffer, decode: Decode): CodePage[] {
  const words = new Set<string>();
  // No code page uses a byte below 0x40 inside a character.
  for (const [word] of bytes.toString('latin1').matchAll(/[@-\xff]+/g)) {
    if (/[\x80-\xff]/.test(word)) words.add(word.slice(0, longestWord));
    if (words.size === mostWords) break;
  }
  const sample = Buffer.from([...words].join(' '), 'latin1');
  const decodings = candidates()
    .map(([charset, rarity, languages]) => ({ charset, rarity, languages, text: decode(sample, charset) ?? '\uFFFD' }))
    .filter(({ text }) => !text.includes('\uFFFD'))
    .map(({ charset, rarity, languages, text }) => {
      const least = Math.min(...languages.map((language) => costOfText(text.slice(0, 5000), language)));
      return { charset, text, cost: rarity + least };
    })
    .sort((one, other) => one.cost - other.cost);
  const best = decodings[0]?.cost ?? 0;
  const limit = best + costs.margin;
  return decodings
    .filter(({ cost, text }, index) => cost < limit && decodings.findIndex((other) => other.text === text) === index)
    .map(({ charset, cost }) => ({ charset, behind: cost - best }));
}
