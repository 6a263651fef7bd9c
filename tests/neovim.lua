-- Waits for a diagnostic, renames a function, and prints the results. See suite/language_server.rs.
vim.wait(30000, function()
  return #vim.diagnostic.get(0) > 0
end)
for _, found in ipairs(vim.diagnostic.get(0)) do
  local text = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})
  io.stdout:write(found.code, " ", text[1], "\n")
end

vim.fn.search("(twice totl", "e")
vim.fn.search("twice", "b")
vim.lsp.buf.rename("double")
vim.wait(30000, function()
  return vim.bo.modified
end)
io.stdout:write(table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"), "\n")
vim.cmd("quitall!")
