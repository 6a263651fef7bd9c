local function square(n) return n * n end
local function power(b, e, m)
  if e == 0 then return 1 end
  if e % 2 == 0 then return square(power(b, (e // 2), m)) % m end
  return b * power(b, e - 1, m) % m
end
local total = 0
for i = 1, 600000 do total = total + power(3, i, 1009) end
print(total)
