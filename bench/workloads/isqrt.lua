local search
local function try(n, low, middle, high)
  if middle == low then return low end
  if middle * middle > n then return search(n, low, middle) end
  return search(n, middle, high)
end
function search(n, low, high)
  local sum = low + high
  return try(n, low, (sum // 2), high)
end
local total = 0
for i = 1, 1500000 do total = total + search(i, 0, 46340) end
print(total)
