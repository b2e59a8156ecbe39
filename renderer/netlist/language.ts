import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

interface State {
  /** A deck's first line is its title. */
  awaitsTitle: boolean;
  /** The rest of the line is a file's name. */
  awaitsPath: boolean;
}

const KEYWORD =
  /^(?:params:|(?:dc|ac|pulse|sine?|pwl|value|table|poly|dec|oct|lin|list|param|uic|skipbp|vswitch|find|when|trig|targ|avg|rms)\b)/i;

function firstOfLine(stream: StringStream, state: State): string | null {
  const isTitle = state.awaitsTitle && stream.peek() !== '.';
  state.awaitsTitle = false;
  state.awaitsPath = false;
  if (isTitle || stream.match(/^[*#;]/)) {
    stream.skipToEnd();
    return isTitle ? 'heading' : 'comment';
  }
  if (stream.eat('+')) return 'comment';
  stream.match(/^.[^\s(;]*/);
  state.awaitsPath = /^\.(lib|inc)/i.test(stream.current());
  return stream.current().startsWith('.') ? 'keyword' : 'typeName';
}

function token(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return null;
  if (stream.pos <= stream.string.search(/\S/)) return firstOfLine(stream, state);
  if (stream.match(/^(?:;|\$\s).*/)) return 'comment';
  if (state.awaitsPath && stream.match(/^[^;]+/)) return 'string';
  if (stream.match(KEYWORD)) return 'keyword';
  if (stream.match(/^\.?\d[\d.]*(?:e[+-]\d+)?[\p{L}\d]*/iu)) return 'number';
  if (stream.match(/^[\p{L}_][\p{L}\d_.$#]*/u)) return stream.match(/^(?:\s*=(?!=)|\()/, false) ? 'propertyName' : null;
  stream.next();
  return null;
}

const colours = HighlightStyle.define([
  { tag: tags.heading, fontWeight: '600' },
  { tag: tags.comment, color: 'var(--text-muted)' },
  { tag: tags.keyword, color: 'var(--trace-3)' },
  { tag: tags.typeName, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.number, color: 'var(--annotation)' },
  { tag: tags.propertyName, color: 'var(--warning)' },
  { tag: tags.string, color: 'var(--success)' },
]);

export function spiceHighlighting(hasTitle: boolean): Extension {
  const language = StreamLanguage.define<State>({
    name: 'spice',
    startState: () => ({ awaitsTitle: hasTitle, awaitsPath: false }),
    token,
    languageData: { commentTokens: { line: '*' } },
  });
  return [language, syntaxHighlighting(colours)];
}
