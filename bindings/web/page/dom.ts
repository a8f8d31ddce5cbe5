// Small helpers for the page. The user's text goes in as text nodes, so it is never markup.

export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

let toastTimer: number | undefined;

/** Says something for a moment. */
export function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 2000 + 50 * text.length);
}

/** A page on plain HTTP has no clipboard, so there the text is shown, ready to copy. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} is on the clipboard.`);
  } catch {
    const area = element("textarea", { value: text, readOnly: true, ariaLabel: what });
    const close = button("Close", () => dialog.close());
    const dialog = element("dialog", { onclose: () => dialog.remove() }, element("p", {}, "Copy this:"), area, close);
    document.body.append(dialog);
    dialog.showModal();
    area.select();
  }
}

/** Gives a row of buttons one stop for the Tab key, and lets the arrow keys move within it. */
export function rove(row: HTMLElement, onMove: (target: HTMLElement) => void = () => {}): void {
  const items = [...row.children] as HTMLElement[];
  row.addEventListener("keydown", (event) => {
    const at = items.indexOf(event.target as HTMLElement);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % items.length, Home: 0, End: -1 }[event.key];
    const target = to === undefined ? undefined : items.at(to);
    if (!target) return;
    event.preventDefault();
    makeStop(target);
    target.focus();
    onMove(target);
  });
  if (items[0]) makeStop(items[0]);
}

export function makeStop(item: HTMLElement): void {
  for (const sibling of item.parentElement?.children ?? []) {
    (sibling as HTMLElement).tabIndex = sibling === item ? 0 : -1;
  }
}
