// The names that other scripts give to ours.

declare var MathJax: any;
declare var Reveal: any;
declare var RevealNotes: any;

/** The function that holds all of the laboratory; see book/_ext/vhe_book/lab/script.py. */
declare function vheLabProgram(): void;

/** What can be opened in place; see book/_ext/vhe_book/road/previews.py. */
declare var vhePreviews: { names: Record<string, string>; html: Record<string, string> };

/** From Sphinx's language_data.js. */
declare var Stemmer: any;
declare var stopwords: string[];
/** The data of the search; see book/_ext/vhe_book/website/search. */
declare var bookPassages: Passage[];
