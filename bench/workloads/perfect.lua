local function divisor_sum(n, d, sum)
  while d < n do
    if n % d == 0 then sum = sum + d end
    d = d + 1
  end
  return sum
end
local total = 0
for i = 1, 8500 do total = total + (divisor_sum(i, 1, 0) == i and i or 0) end
print(total)
