import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import globals from "globals";

const MARKUP = "/innerHTML|outerHTML|insertAdjacentHTML/i";

/** htm drops white space that holds a line break, and Prettier may wrap a line at any space. */
const keptSpaces = {
  create: (context) => ({
    "TaggedTemplateExpression[tag.name='html']"(node) {
      const source = node.quasi.quasis.map((part) => part.value.raw).join("§");
      const text = source
        .replace(/<\/?(a|code|mark|strong)\b[^>]*>/g, "§")
        .replace(/<[^>]*>/g, "¶");
      if (/[^\s§¶]\s*\n\s*§|§\s*\n\s*[^\s§¶]/.test(text)) {
        context.report({ node, message: "A space is lost here; make the sentence one string." });
      }
    },
  }),
};

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-shadow": "error" },
  },
  {
    files: ["src/main/**/*.js"],
    plugins: { "react-hooks": hooks, htm: { rules: { "kept-spaces": keptSpaces } } },
    rules: {
      "htm/kept-spaces": "error",
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      "no-restricted-globals": ["error", "name", "event", "open", "close", "status", "confirm"],
      "no-restricted-syntax": [
        "error",
        {
          selector: `Identifier[name=${MARKUP}], TemplateElement[value.raw=${MARKUP}]`,
          message: "Names and snippets must stay text.",
        },
      ],
    },
  },
  { files: ["src/test/**/*.js"], languageOptions: { globals: globals.node } },
];
