// A file in a folder is sent under its path, which may be what names its model.

function under(path: string, file: File): File {
  return new File([file], path);
}

async function filesBelow(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [under(entry.fullPath.slice(1), file)];
  }
  const [reader, files] = [(entry as FileSystemDirectoryEntry).createReader(), [] as File[]];
  // Each call gives some more of them.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return files;
    for (const child of some) files.push(...(await filesBelow(child)));
  }
}

function listOf(files: File[]): FileList {
  const list = new DataTransfer();
  for (const file of files.sort((a, b) => (a.name < b.name ? -1 : 1))) list.items.add(file);
  return list.files;
}

export function chosenFolder({ files }: HTMLInputElement): FileList {
  return listOf([...(files ?? [])].map((file) => under(file.webkitRelativePath, file)));
}

export async function droppedFiles({ items, files }: DataTransfer): Promise<FileList> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return files;
  return listOf((await Promise.all(entries.map(filesBelow))).flat());
}
