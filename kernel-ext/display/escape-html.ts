/** Users' text, safe within an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The classes that keep MathJax 2 and 3 from reading text between dollar signs as TeX. */
export const NO_MATH = "tex2jax_ignore mathjax_ignore";
