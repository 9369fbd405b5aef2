// Keeps a figure's labels legible on a phone. Its panels stand one below the other,
// and a figure that cannot be cut gets a button that enlarges it.
(() => {
  const PHONE = matchMedia("(max-width: 540px)");

  /**
   * Say where a panel stood, since captions speak of left and right.
   * @type {(index: number, count: number) => string}
   */
  const place = (index, count) => (index === 0 ? "Left" : index === count - 1 ? "Right" : "Middle");

  /** @type {(image: HTMLImageElement, boxes: number[][]) => HTMLElement} */
  function panels(image, boxes) {
    const stack = document.createElement("span");
    stack.className = "panels";
    stack.ariaHidden = "true"; // the picture's own text describes it
    for (const box of boxes) {
      const { style, dataset } = stack.appendChild(document.createElement("span"));
      ["--x", "--y", "--width", "--height"].forEach((name, i) => style.setProperty(name, `${box[i]}`));
      const row = boxes.filter(([, y]) => y === box[1]);
      if (row.length > 1) dataset.place = place(row.indexOf(box), row.length);
    }
    // An explorer's picture loads again with each frame.
    const follow = () => stack.style.setProperty("--picture", `url("${image.src}")`);
    image.addEventListener("load", follow);
    follow();
    return stack;
  }

  /** @param {HTMLImageElement} image */
  function enlarger(image) {
    const button = document.createElement("button");
    const frame = document.createElement("span");
    Object.assign(button, { type: "button", className: "enlarge", textContent: "Enlarge" });
    frame.className = "figure-window";
    button.addEventListener("click", () => {
      button.textContent = frame.classList.toggle("enlarged") ? "Show whole" : "Enlarge";
    });
    const picture = image.closest("a") ?? image;
    picture.before(frame, button);
    frame.append(picture);
  }

  function adapt() {
    if (!PHONE.matches) return;
    PHONE.removeEventListener("change", adapt);
    for (const image of document.images) {
      if (!image.dataset.panels || image.closest(".vhe-lab")) continue;
      const boxes = JSON.parse(image.dataset.panels);
      if (boxes.length) image.before(panels(image, boxes));
      else enlarger(image);
    }
  }

  PHONE.addEventListener("change", adapt);
  adapt();
})();
