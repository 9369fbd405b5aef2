// Ranks the book's passages for a query: the place that defines a name comes first.
/* global Stemmer, stopwords */
/* exported makeSearch, wordsIn */

/**
 * @typedef {object} Passage As book/_ext/vhe_book/website/search writes it.
 * @property {string} url
 * @property {string} page The title of its page.
 * @property {string} title
 * @property {string} text
 * @property {Record<string, number>} names What it defines, each with how surely.
 * @property {boolean} isLesson
 *
 * @typedef {{word: string, stem: string, start: number, end: number}} Word
 */

/** @type {(text: string) => Word[]} Without capitals, accents and a possessive's "s". */
const wordsIn = (() => {
  const GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
    "sigma sigma tau upsilon phi chi psi omega"
  ).split(" ");
  // A number such as 7.1, a Greek letter, or a run of other letters.
  const WORD = /\d+(?:\.\d+)*|\p{sc=Greek}|(?:(?!\p{sc=Greek})[\p{L}\p{M}_])+(?:['’]s\b)?/gu;
  /** @type {Record<string, string>} */
  const SHORT = { thm: "theorem", lem: "lemma", prop: "proposition", cor: "corollary" };
  Object.assign(SHORT, { def: "definition", eq: "equation", eqn: "equation", fig: "figure" });
  Object.assign(SHORT, { ex: "exercise", ch: "chapter", sec: "section" });
  const stemmer = new Stemmer();
  /** @type {Map<string, {word: string, stem: string}>} */
  const known = new Map();

  /** @param {string} written */
  function read(written) {
    const plain = written
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}|['’]s$/gu, "")
      .replace(/[α-ω]/, (letter) => GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)])
      .replaceAll("ø", "o")
      .replaceAll("ł", "l");
    const word = Object.hasOwn(SHORT, plain) ? SHORT[plain] : plain;
    return { word, stem: stemmer.stemWord(word) };
  }

  return (text) =>
    Array.from(text.matchAll(WORD), ({ 0: written, index: start }) => {
      const { word, stem } = known.get(written) ?? read(written);
      known.set(written, { word, stem });
      return { word, stem, start, end: start + written.length };
    });
})();

/**
 * @param {Passage[]} passages
 * @returns {(query: string) => {hits: Passage[], words: Word[]}} With the words as understood.
 */
function makeSearch(passages) {
  const IGNORED = new Set([...stopwords, "an", "its", "what", "why", "how", "does", "do", "s"]);
  const ADDRESS = 20; // the strength of a number or a label
  const LONGEST_QUERY = 12;

  /** @param {string} text */
  const keywords = (text) => wordsIn(text).filter(({ word }) => !IGNORED.has(word));
  /** @type {(words: Word[], form?: "word" | "stem") => string} */
  const phrase = (words, form = "stem") => ` ${words.map((word) => word[form]).join(" ")} `;

  /** @type {Map<string, number>} How often each word occurs. */
  const vocabulary = new Map();
  const entries = passages.map((passage) => {
    const names = Object.entries(passage.names).map(([name, strength]) => {
      const words = keywords(name);
      return { words, stems: phrase(words), strength };
    });
    const text = keywords(`${passage.title} ${passage.text}`);
    const all = [...text, ...names.flatMap((name) => name.words)];
    for (const { word } of all) vocabulary.set(word, (vocabulary.get(word) ?? 0) + 1);
    return { passage, names, text: phrase(text), stems: new Set(all.map(({ stem }) => stem)) };
  });
  const commonestFirst = [...vocabulary].sort((a, b) => b[1] - a[1]).map(([word]) => word);

  /** @type {(a: string, b: string) => boolean} One letter wrong, missing, extra or moved. */
  function differByOneSlip(a, b) {
    let i = 0;
    while (i < a.length && a[i] === b[i]) i++;
    const [p, q] = [a.slice(i), b.slice(i)];
    const swapped = q.slice(1, 2) + q.slice(0, 1) + q.slice(2);
    return p.slice(1) === q.slice(1) || p.slice(1) === q || p === q.slice(1) || p === swapped;
  }

  /** @type {(typed: Word) => Word} Complete or mend a word that the book does not have. */
  function understood(typed) {
    const { word, stem } = typed;
    if (word.length < 4 || /\d/.test(word) || entries.some((e) => e.stems.has(stem))) return typed;
    const meant =
      commonestFirst.find((other) => other.startsWith(word)) ??
      commonestFirst.find((other) => differByOneSlip(word, other)) ??
      commonestFirst.find((other) => other === word.replace(/([aou])e/g, "$1"));
    return meant ? wordsIn(meant)[0] : typed;
  }

  /** @type {(name: (typeof entries)[0]["names"][0], query: Word[]) => number} */
  function nameScore({ words, stems, strength }, query) {
    if (stems === phrase(query))
      return strength * (phrase(words, "word") === phrase(query, "word") ? 1.1 : 1);
    // "7.1" may mean any of Section 7.1, Lemma 7.1 and so on, but "lemma" means none.
    if (strength === ADDRESS) return words.at(-1)?.word === query[0].word && /\d/.test(stems) ? 5 : 0;
    const shared = query.filter(({ stem }) => stems.includes(` ${stem} `)).length;
    return 0.9 * strength * (shared / query.length) ** 2 * Math.sqrt(shared / (words.length || 1));
  }

  /** @type {(entry: (typeof entries)[0], query: Word[]) => number} */
  function score({ passage, names, text }, query) {
    const [best = 0, second = 0] = names.map((n) => nameScore(n, query)).sort((a, b) => b - a);
    const uses = text.split(phrase(query).trimEnd()).length - 1;
    const total = 0.5 + best + 0.1 * second + (uses && 1 + 0.2 * Math.log(uses));
    return passage.isLesson ? total : 0.8 * total;
  }

  return (query) => {
    const words = keywords(query).slice(0, LONGEST_QUERY).map(understood);
    const hits = entries
      .filter(({ stems }) => words.length && words.every(({ stem }) => stems.has(stem)))
      .map((entry) => ({ passage: entry.passage, score: score(entry, words) }))
      .sort((a, b) => b.score - a.score);
    return { hits: hits.map((hit) => hit.passage), words };
  };
}
