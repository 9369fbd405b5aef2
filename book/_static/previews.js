// Opens a statement, an equation or a hypothesis beside the link to it. A resting mouse
// shows it; a click, a tap or Enter keeps it open, with a link that goes there.
(() => {
  const REST_MS = 300;
  const MARGIN = 8;
  const folder = new URL("previews/", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const article = document.querySelector(".bd-article");
  if (!article) return;

  const panel = document.createElement("div");
  Object.assign(panel, { className: "preview", role: "dialog", tabIndex: -1, hidden: true });
  article.append(panel);
  /** The link in the text that the panel belongs to. @type {Element | null} */
  let opener = null;
  let kept = false;
  let timer = 0;
  let request = 0;

  /** @param {Element} link */
  const addressOf = (link) => new URL(link.getAttribute("href") ?? "", location.href);

  /** @param {EventTarget | null} target */
  function previewLink(target) {
    const link = target instanceof Element ? target.closest("a[href]") : null;
    if (!link || link.matches(".headerlink, .preview-go")) return null;
    return Object.hasOwn(vhePreviews.names, addressOf(link).hash.slice(1)) ? link : null;
  }

  /** @param {string} id @returns {Promise<string | undefined>} */
  function load(id) {
    if (id in vhePreviews.html) return Promise.resolve(vhePreviews.html[id]);
    return new Promise((resolve) => {
      const script = document.createElement("script");
      script.src = new URL(`${id}.js`, folder).href;
      script.onload = script.onerror = () => resolve(vhePreviews.html[id]);
      document.head.append(script);
    });
  }

  /** The HTML is the book's own, cut from the page at `address`.
   * @param {string} html @param {URL} address */
  function fill(html, address) {
    const { body } = new DOMParser().parseFromString(html, "text/html");
    for (const part of body.querySelectorAll(".uses, .headerlink")) part.remove();
    for (const part of body.querySelectorAll("[id]")) part.removeAttribute("id");
    for (const link of body.querySelectorAll("a")) {
      link.href = new URL(link.getAttribute("href") ?? "", address).href;
    }
    const name = vhePreviews.names[address.hash.slice(1)];
    const go = Object.assign(document.createElement("a"), { className: "preview-go" });
    Object.assign(go, { href: address.href, textContent: `Go to ${name}` });
    const shut = Object.assign(document.createElement("button"), { textContent: "Close" });
    shut.addEventListener("click", close);
    go.addEventListener("click", close);
    const bar = Object.assign(document.createElement("p"), { className: "preview-bar" });
    bar.append(go, shut);
    panel.replaceChildren(bar, ...body.children);
    panel.ariaLabel = name;
  }

  /** Below the link, or above it where there is more room. @param {Element} link */
  function place(link) {
    const line = link.getBoundingClientRect();
    const header = document.querySelector(".bd-header-article")?.clientHeight ?? 0;
    const [above, below] = [line.top - header, innerHeight - line.bottom];
    panel.hidden = false;
    Object.assign(panel.style, { top: "0", maxHeight: "none" });
    const goesUp = panel.offsetHeight + 2 * MARGIN > below && above > below;
    panel.style.maxHeight = `${(goesUp ? above : below) - 2 * MARGIN}px`;
    const top = goesUp ? line.top - MARGIN - panel.offsetHeight : line.bottom + MARGIN;
    panel.style.top = `${top - panel.getBoundingClientRect().top}px`;
    panel.scrollTop = 0;
  }

  /** @param {Element} link @param {boolean} keep */
  async function open(link, keep) {
    const [address, ticket] = [addressOf(link), ++request];
    const html = await load(address.hash.slice(1));
    if (ticket !== request) return;
    if (html === undefined) return keep ? location.assign(address) : undefined;
    if (!panel.contains(link)) {
      opener?.removeAttribute("aria-expanded");
      opener = link;
    }
    kept = keep;
    fill(html, address);
    opener?.setAttribute("aria-expanded", "true");
    place(opener ?? link);
    if (keep) panel.focus({ preventScroll: true });
  }

  function close() {
    const [link, hadFocus] = [opener, panel.contains(document.activeElement)];
    request++;
    clearTimeout(timer);
    [opener, kept] = [null, false];
    link?.removeAttribute("aria-expanded");
    if (hadFocus) /** @type {HTMLElement | null} */ (link)?.focus({ preventScroll: true });
    panel.hidden = true;
  }

  document.addEventListener("click", (event) => {
    const link = article.contains(/** @type {Node} */ (event.target)) && previewLink(event.target);
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      clearTimeout(timer);
      if (kept && link === opener) close();
      else open(link, true);
    } else if (!event.composedPath().includes(panel)) close();
  });
  document.addEventListener("pointerover", (event) => {
    if (kept || event.pointerType !== "mouse") return;
    clearTimeout(timer);
    const target = /** @type {Element} */ (event.target);
    if (panel.contains(target)) return;
    // The map's links lie edge to edge, and a preview would cover the rows below.
    const link = target.closest(".bd-article") && !target.closest("svg") && previewLink(target);
    if (link) timer = setTimeout(open, REST_MS, link, false);
    else if (opener) timer = setTimeout(close, REST_MS);
  });
  document.addEventListener("keydown", (event) => {
    const stops = [...panel.querySelectorAll("a, button")];
    const ends = event.shiftKey ? [panel, stops[0]] : [stops.at(-1)];
    const tabsOut = event.key === "Tab" && ends.includes(document.activeElement ?? undefined);
    if (!opener || !(event.key === "Escape" || tabsOut)) return;
    event.preventDefault();
    close();
  });
})();
