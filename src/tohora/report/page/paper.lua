-- Pandoc sizes an HTML table's columns equally. Size them by their text instead.
function Table(grid)
  local longest, total = {}, 0
  for _, rows in ipairs({ grid.head.rows, grid.bodies[1] and grid.bodies[1].body or {} }) do
    for _, row in ipairs(rows) do
      for column, cell in ipairs(row.cells) do
        local text = pandoc.utils.stringify(cell.contents)
        local length = math.min(utf8.len(text), rows == grid.head.rows and 12 or 45)
        for word in text:gmatch("%S+") do
          length = math.max(length, math.min(utf8.len(word), 70))
        end
        longest[column] = math.max(longest[column] or 0, length + 3)
      end
    end
  end
  for _, length in ipairs(longest) do
    total = total + length
  end
  for column, spec in ipairs(grid.colspecs) do
    grid.colspecs[column] = { spec[1] == "AlignDefault" and "AlignLeft" or spec[1], longest[column] / total }
  end
  return grid
end
