local function digit_sum(n) if n < 10 then return n end return n % 10 + digit_sum((n // 10)) end
local total = 0
for i = 1, 5000000 do total = total + digit_sum(i) end
print(total)
