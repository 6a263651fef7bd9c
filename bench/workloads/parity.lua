local odd
local function even(n) if n == 0 then return 1 end return odd(n - 1) end
function odd(n) if n == 0 then return 0 end return even(n - 1) end
local total = 0
for i = 1, 11000 do total = total + even(i) end
print(total)
