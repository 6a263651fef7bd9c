local function m91(n) if n > 100 then return n - 10 end return m91(m91(n + 11)) end
local total = 0
for i = 1, 7000 do total = total + m91(100 - i) end
print(total)
