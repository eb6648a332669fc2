-- Emberwick mods in Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.
-- If `emberwick` is not on PATH, set vim.g.emberwick_command to its path, or to a whole command as a list.

local clients = {} -- Client ids, by root.
local visited = {} -- Client ids, by the folders that their definitions and references point into.
local warned = false

local function parent(path)
  return vim.fn.fnamemodify(path, ":h")
end

local function upward(folder, test)
  if test(folder) then
    return folder
  end
  return parent(folder) ~= folder and upward(parent(folder), test) or nil
end

local function holds(name)
  return function(folder)
    return vim.fn.filereadable(folder .. "/" .. name) == 1
  end
end

local function running(id)
  local client = id and vim.lsp.get_client_by_id(id)
  return client and not client:is_stopped() and id or nil
end

-- Only the server knows where the base game is. Its replies are read here because Neovim 0.11 bypasses `handlers`.
local function note_jumps(client)
  local request = client.rpc.request
  client.rpc.request = function(method, params, reply, ...)
    if method ~= "textDocument/definition" and method ~= "textDocument/references" then
      return request(method, params, reply, ...)
    end
    return request(method, params, function(err, result, ...)
      local places = type(result) == "table" and result or {}
      for _, place in ipairs(places.uri and { places } or places) do
        visited[vim.fn.resolve(parent(vim.uri_to_fname(place.uri or place.targetUri)))] = client.id
      end
      return reply(err, result, ...)
    end, ...)
  end
end

local function start(root)
  local command = vim.g.emberwick_command or "emberwick"
  command = type(command) == "table" and command or { vim.fn.expand(command), "lsp" }
  if vim.fn.executable(command[1]) == 1 then
    local config = { name = "emberwick", cmd = command, root_dir = root, on_init = note_jumps }
    clients[root] = (vim.lsp.start or vim.lsp.start_client)(config)
    return clients[root]
  elseif not warned then
    warned = true
    vim.notify("Cannot find " .. command[1] .. ": put it on PATH, or set vim.g.emberwick_command", vim.log.levels.WARN)
  end
end

local function client_for(folder)
  local root = upward(folder, holds("mod.ron"))
  if not root then
    local visitor = running(visited[vim.fn.resolve(folder)])
    -- Rust projects have RON files of their own.
    if visitor or upward(folder, holds("Cargo.toml")) then
      return visitor
    end
    root = upward(folder, function(each)
      return each == vim.fn.getcwd()
    end) or folder
  end
  return running(clients[root]) or start(root)
end

local group = vim.api.nvim_create_augroup("emberwick", {})

-- Neovim takes .ew for Euphoria, and 0.7 ignores vim.filetype.add by default.
vim.filetype.add({ extension = { ron = "ron", ew = "ew" } })
if vim.fn.has("nvim-0.8") == 0 then
  for _, extension in ipairs({ "ron", "ew" }) do
    local options = { group = group, pattern = "*." .. extension, command = "setlocal filetype=" .. extension }
    vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, options)
  end
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = { "ron", "ew" },
  callback = function(event)
    local options, path = vim.bo[event.buf], vim.api.nvim_buf_get_name(event.buf)
    options.commentstring = event.match == "ew" and "# %s" or "// %s"
    local is_file = options.buftype == "" and path ~= "" and not path:find("://", 1, true)
    local id = is_file and client_for(parent(path))
    if id then
      vim.lsp.buf_attach_client(event.buf, id)
      options.omnifunc = "v:lua.vim.lsp.omnifunc"
      options.tagfunc = "v:lua.vim.lsp.tagfunc"
    end
  end,
})
