/** What import and export say, in each interface language. The cause of a refusal is English. */

import type { Language } from "../engine/protocol";
import type { Host } from "../host";

const en = {
  importInk: "Import ink…",
  exportNote: "Export…",
  exportTitle: "Export this note",
  dropHere: "Drop InkML, PowerPoint, Word or Xournal++ files to import their ink",
  importing: (name: string) => `Importing ${name}…`,
  imported: (name: string) => `Imported ${name} as a new note.`,
  notImported: (name: string, cause: string) => `${name} was not imported: ${cause}`,
  tooLarge: (megabytes: number) => `too large: more than the limit of ${megabytes} MB`,
  exporting: "Preparing the file…",
  notExported: (cause: string) => `The note was not exported: ${cause}.`,
  withoutEngine: "Text, PNG, SVG and the backup work without the recogniser.",
  noInk: "This note is empty, so there is nothing to export.",
  noText: "None of this note has been read as text. Export it as PNG or SVG to keep the ink.",
  partlyRead: "The recogniser is not working, so the file lacks the text of some ink.",
  kinds: {
    pdf: ["PDF", "Your handwriting, with text to search and copy"],
    txt: ["Text", "The words alone"],
    md: ["Markdown", "The words, for a notes app or a wiki"],
    png: ["PNG", "A picture to share"],
    svg: ["SVG", "A picture that is sharp at any size"],
    inkml: ["InkML", "Strokes and text, to import again or use in other apps"],
  },
};

const WORDS: Record<Language, typeof en> = {
  en,
  ja: {
    importInk: "手書きを読み込む…",
    exportNote: "書き出す…",
    exportTitle: "このノートを書き出す",
    dropHere: "InkML、PowerPoint、Word、Xournal++ のファイルをドロップして手書きを読み込みます",
    importing: (name) => `${name} を読み込んでいます…`,
    imported: (name) => `${name} を新しいノートとして読み込みました。`,
    notImported: (name, cause) => `${name} を読み込めませんでした：${cause}`,
    tooLarge: (megabytes) => `上限の ${megabytes} MB を超えています`,
    exporting: "ファイルを準備しています…",
    notExported: (cause) => `ノートを書き出せませんでした：${cause}。`,
    withoutEngine: "テキスト、PNG、SVG、バックアップは認識エンジンなしでも使えます。",
    noInk: "このノートは空のため、書き出すものがありません。",
    noText: "認識されたテキストがありません。手書きを残すには PNG か SVG で書き出してください。",
    partlyRead: "認識エンジンが動作していないため、一部のテキストがファイルに含まれていません。",
    kinds: {
      pdf: ["PDF", "手書きのまま、検索やコピーができます"],
      txt: ["テキスト", "文字だけ"],
      md: ["Markdown", "ノートアプリや Wiki 向けの文字"],
      png: ["PNG", "共有しやすい画像"],
      svg: ["SVG", "拡大しても鮮明な画像"],
      inkml: ["InkML", "筆跡とテキスト。再読み込みや他のアプリ向け"],
    },
  },
  zh: {
    importInk: "导入笔迹…",
    exportNote: "导出…",
    exportTitle: "导出此笔记",
    dropHere: "拖放 InkML、PowerPoint、Word 或 Xournal++ 文件以导入笔迹",
    importing: (name) => `正在导入 ${name}…`,
    imported: (name) => `已将 ${name} 导入为新笔记。`,
    notImported: (name, cause) => `无法导入 ${name}：${cause}`,
    tooLarge: (megabytes) => `超过了 ${megabytes} MB 的上限`,
    exporting: "正在准备文件…",
    notExported: (cause) => `无法导出笔记：${cause}。`,
    withoutEngine: "文本、PNG、SVG 和备份无需识别引擎即可使用。",
    noInk: "此笔记为空，没有可导出的内容。",
    noText: "此笔记还没有识别出文字。可导出为 PNG 或 SVG 以保留笔迹。",
    partlyRead: "识别引擎无法工作，文件中缺少部分笔迹的文字。",
    kinds: {
      pdf: ["PDF", "保留手写，可搜索和复制文字"],
      txt: ["文本", "仅文字"],
      md: ["Markdown", "适用于笔记应用或维基的文字"],
      png: ["PNG", "便于分享的图片"],
      svg: ["SVG", "任意缩放都清晰的图片"],
      inkml: ["InkML", "笔画和文字，可再次导入或用于其他应用"],
    },
  },
};

export const wordsFor = (host: Host): typeof en => WORDS[host.interfaceLanguage()];
