local moves = 0
local function hanoi(n, from, to, spare)
  if n == 0 then return 0 end
  hanoi(n - 1, from, spare, to)
  if to == 3 then moves = moves + 1 end
  return hanoi(n - 1, spare, to, from)
end
hanoi(24, 1, 3, 2)
print(moves)
