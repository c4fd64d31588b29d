-- In Typst, words go in as strings, so that no sign in them can be taken for markup.

function Str(words)
  if FORMAT == "typst" and words.text:find("[^%w,]") then
    return pandoc.RawInline("typst", '#"' .. words.text:gsub('[\\"]', "\\%0") .. '";')
  end
end
