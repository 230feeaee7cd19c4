/** A form with a part for each file, under its path, and a field for each option. */
export function formOf({ files, options = {} }): FormData {
  const form = new FormData();
  for (const [name, content] of Object.entries(files)) form.append('file', new Blob([content]), name);
  for (const [name, value] of Object.entries(options)) form.append(name, String(value));
  return form;
}
