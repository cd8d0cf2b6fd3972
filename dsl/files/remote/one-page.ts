import { warn } from "../../common/warn";

/** For a reply that says that its server has more rows than it sent. */
export function warnOfOnePage(file: string): void {
  warn({
    code: "one-page",
    about: file,
    severity: "serious",
    text: `"${file}" holds only part of the table: its server has more rows than it sent in this reply.`,
    advice: "Download the whole layer as a file, or ask the server for a higher limit or for each page in turn.",
  });
}
