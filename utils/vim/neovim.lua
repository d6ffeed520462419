-- Starts lamfork-lsp-server for each project with a lamfork buffer. It needs Neovim 0.7 or later.
local clients = {}

-- Where the server looks for the uses of a name: in the Git repository, or else in the file's folder.
local function find_root(buffer)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":p:h")
  local git = vim.fn.finddir(".git", vim.fn.escape(folder, " ,") .. ";")
  return git == "" and folder or vim.fn.fnamemodify(git, ":p:h:h")
end

vim.api.nvim_create_autocmd("FileType", {
  pattern = "lamfork",
  callback = function(event)
    local root = find_root(event.buf)
    local config = { name = "lamfork", cmd = { "lamfork-lsp-server" }, root_dir = root }
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    if vim.lsp.start then
      -- An imported file belongs to the server that has its program.
      local function has_root(other)
        return other.name == config.name and vim.startswith(root .. "/", other.config.root_dir .. "/")
      end
      vim.lsp.start(config, { reuse_client = has_root })
      return
    end
    for known, client in pairs(clients) do
      if vim.startswith(root .. "/", known .. "/") and vim.lsp.get_client_by_id(client) then
        vim.lsp.buf_attach_client(event.buf, client)
        return
      end
    end
    clients[root] = vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(event.buf, clients[root])
  end,
})
