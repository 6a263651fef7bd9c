local found = 0
for c = 1, 650 do
  for b = 1, c - 1 do
    for a = 1, b - 1 do
      if a * a + b * b == c * c then found = found + 1 end
    end
  end
end
print(found)
