local seed = 1
local function random()
  seed = (seed * 1103 + 12345) % 65521
  return seed
end
local function square(n) return n * n end
local hits = 0
for _ = 1, 8000000 do
  local x, y = random(), random()
  if square((x // 4)) + square((y // 4)) < 268304400 then hits = hits + 1 end
end
print(hits)
