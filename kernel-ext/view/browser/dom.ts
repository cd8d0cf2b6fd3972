export type Child = Node | string | false | undefined;

/** An element with some properties and children. Users' text goes in as text, never as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> & { label?: string } = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const { label, ...rest } = properties;
  const made = Object.assign(document.createElement(tag), rest) as HTMLElementTagNameMap[Tag];
  if (label) made.setAttribute("aria-label", label);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export const box = (className: string, ...children: Child[]): HTMLDivElement =>
  element("div", { className }, ...children);

export function swatch(background: string, className = "swatch"): HTMLElement {
  const made = element("span", { className });
  made.style.background = background;
  return made;
}
