-- Pandoc sizes an HTML table's columns equally. Size them by their text instead.

-- In characters of a table's type: the page between its margins, and a cell's padding.
local PAGE, PADDING = 96, 3

local function sum(numbers)
  local total = 0
  for _, number in ipairs(numbers) do
    total = total + number
  end
  return total
end

-- For each column, the length of its longest word, and of its longest cell within reason.
local function measure(grid)
  local words, cells = {}, {}
  for part, rows in ipairs({ grid.head.rows, grid.bodies[1] and grid.bodies[1].body or {} }) do
    for _, row in ipairs(rows) do
      for column, cell in ipairs(row.cells) do
        local text = pandoc.utils.stringify(cell.contents)
        words[column] = words[column] or 0
        for word in text:gmatch("[^ \n]+") do
          words[column] = math.max(words[column], utf8.len(word))
        end
        local length = math.min(utf8.len(text), part == 1 and 12 or 45)
        cells[column] = math.max(cells[column] or 0, words[column], length)
      end
    end
  end
  return words, cells
end

-- Room for each column's longest word. If the page is too narrow, the longest words break first,
-- so that a number stays whole.
local function least_widths(words)
  local widths = {}
  for limit = 70, 8, -1 do
    for column, word in ipairs(words) do
      widths[column] = math.min(word, limit) + PADDING
    end
    if sum(widths) <= PAGE then
      break
    end
  end
  return widths
end

local function in_table_style(block)
  return pandoc.Div(pandoc.Para(block.content), { ["custom-style"] = "Table Text" })
end

-- Word's style for code has a size of its own.
local function as_text(code)
  return pandoc.Str(code.text)
end

function Table(grid)
  local words, cells = measure(grid)
  local widths, wanted = least_widths(words), {}
  for column, width in ipairs(widths) do
    wanted[column] = cells[column] + PADDING - width
  end
  local granted = math.min(1, math.max(PAGE - sum(widths), 0) / math.max(sum(wanted), 1))
  for column, width in ipairs(widths) do
    widths[column] = width + granted * wanted[column]
  end
  for column, spec in ipairs(grid.colspecs) do
    local align = spec[1] == "AlignDefault" and "AlignLeft" or spec[1]
    grid.colspecs[column] = { align, widths[column] / sum(widths) }
  end
  return FORMAT == "docx" and grid:walk({ Plain = in_table_style, Code = as_text }) or grid
end
