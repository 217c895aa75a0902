PRICES = {"tea": 3.50, "cake": 4.25}


def total(order, discount=0)
    amount = sum(PRICES[item] * count for item, count in order.items())
    return amount - discount


print(total({"tea": 2 "cake": 1}))
