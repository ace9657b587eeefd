// A figure may bring other forms for narrow charts. See figures/narrow.py.

/**
 * @typedef {{below: number, data: object[] | null, layout: object}} Form
 * @typedef {{data: object[], layout: {height: number, meta?: {forms: Form[]}}}} Figure
 */

/** The narrowest that applies, if any. @param {Figure} figure @param {number} width */
export function formFor(figure, width) {
  const forms = figure.layout.meta?.forms.filter(({ below }) => width < below);
  return forms?.sort((one, other) => one.below - other.below)[0];
}

/** A copy, as Plotly writes into what it is given. @param {Figure} figure @param {Form} [form] */
export function inForm({ data, layout: { meta, ...layout } }, form) {
  return structuredClone({ data: form?.data ?? data, layout: { ...layout, ...form?.layout } });
}
