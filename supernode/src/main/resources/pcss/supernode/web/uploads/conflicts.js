/** @import { Entry } from "../api/drive.js" */
import { Button, Checkbox } from "../ui/controls.js";
import { ask, Dialog } from "../ui/dialogs.js";
import { bytes, moment, quoted } from "../ui/format.js";
import { html } from "../ui/html.js";

/** @typedef {"Skip" | "Keep both" | "Replace"} Answer */

/** Asks, for one drop and one file at a time, what to do where a name is taken. */
export class Conflicts {
  /** @type {Answer | undefined} */
  #forAll;
  /** @type {Promise<unknown>} */
  #lastQuestion = Promise.resolve();

  /** @param {Entry} existing @param {File} file @returns {Promise<Answer>} */
  settle(existing, file) {
    const answer = this.#lastQuestion.then(() => this.#forAll ?? this.#ask(existing, file));
    this.#lastQuestion = answer;
    return answer;
  }

  /**
   * Closing the question skips this file and the other conflicts.
   *
   * @param {Entry} existing
   * @param {File} file
   */
  async #ask(existing, file) {
    let forAll = false;
    /** @type {Answer | undefined} */
    const answer = await ask(
      (done) =>
        html`<${Dialog} title="${quoted(existing.name)} already exists" onClose=${done}>
          <dl class="pairs">
            <dt>In the drive</dt>
            <dd>${bytes(existing.size)}, ${moment(existing.modified)}</dd>
            <dt>Your upload</dt>
            <dd>${bytes(file.size)}, ${moment(new Date(file.lastModified).toISOString())}</dd>
          </dl>
          <p class="muted">If you replace it, its present content is kept as a version.</p>
          <${Checkbox}
            label="Do the same for other files of this upload"
            onChange=${(event) => (forAll = event.currentTarget.checked)}
          />
          <div class="buttons">
            <${Button} onClick=${() => done("Skip")}>Skip<//>
            <${Button} onClick=${() => done("Keep both")}>Keep both<//>
            <${Button} kind="primary" onClick=${() => done("Replace")}>Replace<//>
          </div>
        <//>`,
    );
    if (forAll || !answer) this.#forAll = answer ?? "Skip";
    return answer ?? "Skip";
  }
}
