'use strict';

function AuditLogger() {}

AuditLogger.prototype.log = function (line) {
	console.log('audit: ' + line);
};

function Accounts(bank) {
	this.bank = bank;
	this.logger = new AuditLogger();
}

Accounts.prototype.open = function (name) {
	this.logger.log(name + ' joined ' + this.bank);
};

new Accounts('North').open('Ada');
