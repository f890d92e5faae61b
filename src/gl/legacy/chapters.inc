// The chapters of legacy/.
