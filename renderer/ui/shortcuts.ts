const IS_MAC = typeof navigator !== 'undefined' && navigator.platform.startsWith('Mac');

export type Keystroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const KEY_ALIASES: Readonly<Record<string, string>> = {
  space: ' ',
  plus: '+',
  esc: 'escape',
  up: 'arrowup',
  down: 'arrowdown',
  left: 'arrowleft',
  right: 'arrowright',
};
const KEY_LABELS: Readonly<Record<string, string>> = {
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  Delete: 'Del',
  Plus: '+',
};
const MAC_MODIFIERS: Readonly<Record<string, string>> = { Mod: '⌘', Shift: '⇧', Alt: '⌥' };

/** `Mod+Shift+Z` gives Mod, Shift and Z; `Mod++` gives Mod and +. */
const keysOf = (shortcut: string): string[] => shortcut.split(/\+(?=.)/);

export function shortcutLabel(shortcut: string, isMac = IS_MAC): string {
  const keys = keysOf(shortcut).map((key) => KEY_LABELS[key] ?? key);
  return isMac ? keys.map((key) => MAC_MODIFIERS[key] ?? key).join('') : keys.join('+').replace('Mod', 'Ctrl');
}

/** The Latin letter of a key that types another: on a Cyrillic layout, or with Option held on macOS. */
function typedKey({ key, code }: Keystroke): string {
  return /^[^ -~]$/.test(key) && code.startsWith('Key') ? code.slice(3).toLowerCase() : key.toLowerCase();
}

export function matchesShortcut(shortcut: string, stroke: Keystroke, isMac = IS_MAC): boolean {
  const keys = keysOf(shortcut);
  const last = keys[keys.length - 1].toLowerCase();
  const key = KEY_ALIASES[last] ?? last;
  const [mod, otherMod] = isMac ? [stroke.metaKey, stroke.ctrlKey] : [stroke.ctrlKey, stroke.metaKey];
  // Whether a sign or a digit takes Shift depends on the keyboard's layout.
  const shiftIsFree = /^[^a-z ]$/.test(key) && !keys.includes('Shift');
  return (
    typedKey(stroke) === key &&
    !otherMod &&
    mod === keys.includes('Mod') &&
    stroke.altKey === keys.includes('Alt') &&
    (shiftIsFree || stroke.shiftKey === keys.includes('Shift'))
  );
}
