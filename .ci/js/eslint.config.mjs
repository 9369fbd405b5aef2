import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, MathJax: "readonly", Reveal: "readonly", RevealNotes: "readonly", vhePreviews: "readonly" },
    },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // What a reader types must stay text.
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  {
    files: ["book/_static/lab/**", "tests/lab/**"],
    languageOptions: { sourceType: "module", globals: { vheLabProgram: "readonly" } },
  },
];
