// Lists the results as the reader types. The query and the passages stay text.
/* global bookPassages, makeSearch, wordsIn */
(() => {
  const [MOST_RESULTS, SNIPPET_LETTERS, LEAD_LETTERS] = [40, 240, 110];
  // As in book/_ext/vhe_book/website/search/linear.py.
  const [SUB, SUP, END] = "⦅⦃⦄";

  const search = makeSearch(bookPassages);
  const [field] = document.querySelectorAll(".bd-search-container input");
  const [status, list] = document.querySelectorAll("#search-status, #search-results");
  if (!(field instanceof HTMLInputElement)) return;

  /** @type {(tag: string, ...children: (Node | string)[]) => HTMLElement} */
  function make(tag, ...children) {
    const element = document.createElement(tag);
    element.append(...children);
    return element;
  }

  /** @type {(tag: string, text: string, stems: Set<string>) => HTMLElement} */
  function formatted(tag, text, stems) {
    const open = [make(tag)];
    for (const piece of text.split(new RegExp(`([${SUB}${SUP}${END}])`))) {
      const parent = open[open.length - 1];
      if (piece === SUB || piece === SUP)
        open.push(parent.appendChild(make(piece === SUB ? "sub" : "sup")));
      else if (piece !== END) parent.append(...marked(piece, stems));
      else if (open.length > 1) open.pop();
    }
    return open[0];
  }

  /** @param {string} text @param {Set<string>} stems */
  function* marked(text, stems) {
    let done = 0;
    for (const { start, end } of wordsIn(text).filter(({ stem }) => stems.has(stem))) {
      yield* [text.slice(done, start), make("mark", text.slice(start, end))];
      done = end;
    }
    yield text.slice(done);
  }

  /** @type {(text: string, stems: Set<string>) => string} From where most words are met. */
  function snippet(text, stems) {
    const found = wordsIn(text).filter(({ stem }) => stems.has(stem));
    const counts = found.map(({ start }, i) => {
      const near = found.slice(i).filter((word) => word.start < start + LEAD_LETTERS / 2);
      return new Set(near.map(({ stem }) => stem)).size;
    });
    const place = found[counts.indexOf(Math.max(...counts))]?.start ?? 0;
    const sentence = text.slice(0, place).search(/(?<=^|[.?!] )(?!.*[.?!] )/);
    const isLong = place - sentence > LEAD_LETTERS;
    const start = isLong ? text.lastIndexOf(" ", place - LEAD_LETTERS / 2) + 1 : sentence;
    const end = text.indexOf(" ", start + SNIPPET_LETTERS);
    return (isLong ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
  }

  /** @param {string} query */
  function show(query) {
    const { hits, words } = search(query);
    const stems = new Set(words.map(({ stem }) => stem));
    const results = hits.slice(0, MOST_RESULTS).map(({ url, title, page, text }) => {
      const link = formatted("a", title, new Set());
      link.setAttribute("href", url);
      const place = title === page ? "" : formatted("small", page, new Set());
      return make("li", link, " ", place, formatted("p", snippet(text, stems), stems));
    });
    list.replaceChildren(...results);
    const sought = `“${words.map(({ word }) => word).join(" ")}”`;
    const cut = hits.length > MOST_RESULTS ? ` Here are the best ${MOST_RESULTS}.` : "";
    if (!words.length) status.textContent = "Type a term, a name, or a number such as Lemma 7.1.";
    else if (!hits.length) status.textContent = `No passage has ${sought}. Try fewer words.`;
    else if (hits.length === 1) status.textContent = `One passage has ${sought}.`;
    else status.textContent = `${hits.length} passages have ${sought}.${cut}`;
  }

  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.addEventListener("input", () => show(field.value));
  // Keep the query for the reader who comes back from a result.
  field.addEventListener("change", () =>
    history.replaceState(null, "", `?${new URLSearchParams({ q: field.value })}`),
  );
  field.focus();
  show(field.value);
})();
