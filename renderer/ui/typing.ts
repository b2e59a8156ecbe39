/** Ends the edit in the field that has the focus, as leaving it would. */
export function commitTyping(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
  field.dispatchEvent(new FocusEvent('focusout', { bubbles: true }));
}
