// What the user can do about a reader's guesses. Confirming one changes a fact; hiding its note changes none.
import { valueAt, withValue } from "./paths.js";
import type { Assumption, Instance } from "./types.js";

function withoutNotes(instance: Instance, isUnwanted: (note: Assumption) => boolean): Instance {
  if (!instance.assumed?.some(isUnwanted)) return instance;
  const kept = instance.assumed.filter((note) => !isUnwanted(note));
  return withValue(instance, "assumed", kept.length > 0 ? kept : undefined);
}

/** The instance without one entry of its `guessed`. */
function withoutGuess(instance: Instance, key: string): Instance {
  const { [key]: guess, ...others } = (valueAt(instance, "guessed") ?? {}) as Record<string, unknown>;
  if (guess === undefined) return instance;
  return withValue(instance, "guessed", Object.keys(others).length > 0 ? others : undefined);
}

/** An instance with one field set. That confirms the field, even if the value is the one that was guessed. */
export function withField(instance: Instance, path: string, value: unknown): Instance {
  const confirmed = withoutNotes(withoutGuess(instance, path), (note) => note.path === path);
  return withValue(confirmed, path, value);
}

export const withNoteHidden = (instance: Instance, note: Assumption): Instance =>
  withoutNotes(instance, (other) => other === note);

/** What a note's guess is about, if the user can confirm it: a field, or an entry of `guessed`. */
export const guessOf = (note: Assumption): string | undefined => note.path ?? note.guess ?? undefined;

/** The instance with a note's guess taken as a fact. */
export const withGuessConfirmed = (instance: Instance, note: Assumption): Instance =>
  withNoteHidden(withoutGuess(instance, guessOf(note) ?? ""), note);
