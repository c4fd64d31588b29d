-- The appendix starts a page, so that the assessment can be printed without it.

local BREAKS = {
  docx = pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'),
  typst = pandoc.RawBlock("typst", "#pagebreak(weak: true)"),
}

-- The headings that follow, with their pages.
local CONTENTS = "#context outline(title: none, target: heading.where(level: 1).after(here()))"

function Div(division)
  if division.identifier == "contents" and FORMAT == "typst" then
    return pandoc.RawBlock("typst", CONTENTS)
  end
  if division.identifier == "appendix" then
    return { BREAKS[FORMAT], division }
  end
end
