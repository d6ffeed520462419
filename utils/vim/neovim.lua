-- Starts lamfork-lsp-server for each lamfork buffer. It needs Neovim 0.7 or later.
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = "lamfork",
  callback = function(event)
    local config = { name = "lamfork", cmd = { "lamfork-lsp-server" } }
    if vim.lsp.start then
      vim.lsp.start(config, { reuse_client = function(other) return other.name == config.name end })
      return
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client(config)
    end
    vim.lsp.buf_attach_client(event.buf, client)
  end,
})
