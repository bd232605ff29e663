// Sphinx splits P2.85b at the dot, and would list every page that holds the first half.
stopwords.push("p1", "p2", "p3", "p4");

// Sphinx cuts a search result's excerpt from the text that this function gives it.
Search.htmlToText = (html, anchor) => {
  const page = new DOMParser().parseFromString(html, "text/html");
  const article = page.querySelector("article");
  // A result's label sits on a cell or an empty span, so quote the section around it.
  const part = page.getElementById(anchor?.slice(1))?.closest("section") ?? article;
  const folded = "details, .toggle, .dropdown, .tag_hide-input .cell_input";
  const unreadable = "script, style, svg, div.math, .headerlink, .mech-launch, .mech-answer";
  for (const element of article.querySelectorAll(`${folded}, ${unreadable}`)) element.remove();
  for (const block of article.querySelectorAll("p, td, th")) block.append(" ");
  return part.textContent.replace(/\\[()]/g, "").replace(/\s+/g, " ");
};
