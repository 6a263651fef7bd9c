local function sigma(m, n) if m > n then return 0 end return m + sigma(m + 1, n) end
local total = 0
for i = 1, 8000 do total = total + sigma(1, i) % 1000 end
print(total)
