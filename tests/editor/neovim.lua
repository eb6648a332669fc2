-- Works on a starter mod in Neovim as a modder would, with the settings that editors/neovim gives.
-- tests/game/editor.rs runs it, from the folder above the mod.

local function await(what, holds)
  assert(vim.wait(60000, holds, 20), "waited in vain until " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, "there is no " .. pattern)
end

local function ask(method, params)
  for _, answer in pairs(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)) do
    return assert(answer.result, vim.inspect(answer))
  end
end

local function here()
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function faults()
  return vim.diagnostic.get(0)
end

local function work()
  vim.cmd("edit mine/items.ron")
  await("the server is up", function()
    local client = vim.lsp.buf_get_clients(0)[1]
    return client and client.initialized
  end)

  -- A slip after letters of one, two, three and four bytes is underlined where it is, and its fix mends it.
  vim.cmd([[%s/"rain knife", tags: \["blade"/"é雨🗡", tags: ["balde"/]])
  await("the slip is marked", function()
    return #faults() == 1
  end)
  local fault = faults()[1]
  assert(vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col) == '"balde"', vim.inspect(fault))
  go_to("balde")
  vim.ui.select = function(choices, _, choose)
    choose(choices[1])
  end
  vim.lsp.buf.code_action()
  await("it is mended", function()
    return text():find('"é雨🗡", tags: ["blade"]', 1, true) and #faults() == 0
  end)

  -- Completion, with a bracket left open.
  go_to("Attack")
  vim.fn.append(".", "            Trigger(on: Hit, effects: [Tele ")
  go_to("Tele\\zs ")
  local offers = vim.lsp.util.text_document_completion_list_to_complete_items(ask("completion", here()), "Tele")
  assert(#offers == 1 and offers[1].word == "Teleport", vim.inspect(offers))
  vim.cmd("delete")

  go_to('id: "\\zsmine')
  local hover = ask("hover", here()).contents.value
  assert(hover:find("weight: 2  // tag blade", 1, true) and hover:find("it rains", 1, true), hover)
  assert(#ask("documentColor", { textDocument = here().textDocument }) == 2)
  assert(ask("documentSymbol", { textDocument = here().textDocument })[1].children[1].name == "mine_rain_knife")

  vim.lsp.buf.rename("squall_knife")
  await("it is renamed", function()
    return text():find('id: "squall_knife", was: ["mine_rain_knife"]', 1, true)
  end)
  vim.cmd("wall")

  go_to('\\["\\zsblade')
  vim.lsp.buf.definition()
  await("the base game is open", function()
    return vim.fn.expand("%:t") == "tags.ron"
  end)
  assert(vim.fn.getline("."):find('id: "blade"', 1, true))

  vim.cmd("edit mine/tests/knife.ew")
  vim.fn.append("$", "give torhc")
  await("the script's slip is marked", function()
    return #faults() == 1 and faults()[1].message:find("`torch`")
  end)
  assert(#vim.lsp.get_active_clients() == 1)
end

local passed, cause = xpcall(work, debug.traceback)
io.stderr:write(passed and "" or cause .. "\n")
vim.cmd(passed and "qall!" or "cquit")
